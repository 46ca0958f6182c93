/** What each answer means to the user: the same in the gutter, the status bar and the panel. */

import type { Question, Status } from "./protocol";

/** From the most pressing to the least. */
export const TONES = ["fails", "solving", "stale", "doubt", "holds"] as const;
export type Tone = (typeof TONES)[number];

export interface Verdict {
  tone: Tone;
  word: string;
  meaning: string;
}

export function verdictOf({ kind, state, reason, vacuous }: Question): Verdict {
  switch (state) {
    case "solving":
      return { tone: "solving", word: "solving", meaning: "The solver is at work." };
    case "stale":
      return { tone: "stale", word: "out of date", meaning: "This text has not been solved." };
    case "unknown":
      return { tone: "doubt", word: "unknown", meaning: `Undecided: ${reason}.` };
    case "refuted":
      return { tone: "fails", word: "refuted", meaning: "There is an input for which this fails." };
    case "proved":
      return vacuous
        ? { tone: "doubt", word: "vacuous", meaning: "No input gets here, so this says nothing." }
        : { tone: "holds", word: "proved", meaning: "This holds for every input that gets here." };
    case "sat":
      return kind === "file"
        ? { tone: "holds", word: "sat", meaning: "Some input runs the file to its end." }
        : { tone: "holds", word: "live", meaning: "Some input enters this block." };
    case "unsat":
      return kind === "file"
        ? { tone: "fails", word: "unsat", meaning: "No input runs the file to its end." }
        : { tone: "doubt", word: "dead", meaning: "No input enters this block." };
  }
}

/** `status` as it stands for a document's present version: of an older one, no answer is left. */
export function asOf(status: Status, version: number): Status {
  if (status.version === version) return status;
  const questions = status.questions.map((question): Question => ({ ...question, state: "stale" }));
  return { ...status, state: "stale", questions };
}

/** A whole file in a few words. */
export function summaryOf({ state, questions }: Status): Omit<Verdict, "meaning"> {
  if (state === "error") return { tone: "fails", word: "errors" };
  if (state === "stale") return { tone: "stale", word: "out of date" };
  if (state === "solving") {
    const done = questions.filter((question) => question.state !== "solving").length;
    return { tone: "solving", word: `solving ${done}/${questions.length}` };
  }
  if (questions[0]?.state === "unsat") return { tone: "fails", word: "unsat" };
  const verdicts = questions.map(verdictOf);
  const counts = ["refuted", "unknown", "vacuous", "dead", "proved"].flatMap((word) => {
    const count = verdicts.filter((verdict) => verdict.word === word).length;
    return count ? [`${count} ${word}`] : [];
  });
  return { tone: worst(verdicts.map(({ tone }) => tone)), word: counts.join(", ") || "sat" };
}

export function worst(tones: Tone[]): Tone {
  return TONES.find((tone) => tones.includes(tone)) ?? "holds";
}
