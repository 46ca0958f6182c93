/** What each answer means to the user: the same in the gutter, the status bar and the panel. */

import type { Question, Status, View } from "./protocol";

/** From the most pressing to the least. Only a proof `holds`: that an input exists is `neutral`. */
export const TONES = ["fails", "solving", "stale", "doubt", "holds", "neutral"] as const;
export type Tone = (typeof TONES)[number];

export interface Verdict {
  tone: Tone;
  word: string;
  meaning: string;
}

export function verdictOf({ kind, name, state, reason, vacuous }: Question): Verdict {
  switch (state) {
    case "solving":
      return { tone: "solving", word: "solving", meaning: "The solver is at work." };
    case "stale":
      return { tone: "stale", word: "out of date", meaning: "This text has not been solved." };
    case "unknown":
      return { tone: "doubt", word: "unknown", meaning: `Undecided: ${reason}.` };
    case "error":
      return { tone: "fails", word: "invalid", meaning: `It cannot be checked: ${reason}.` };
    case "refuted":
      return { tone: "fails", word: "refuted", meaning: "There is an input for which this fails." };
    case "proved":
      if (name && !vacuous) {
        return { tone: "holds", word: "proved", meaning: "No arguments make this raise." };
      }
      return vacuous
        ? { tone: "doubt", word: "vacuous", meaning: "No input gets here, so this says nothing." }
        : { tone: "holds", word: "proved", meaning: "This holds for every input that gets here." };
    case "sat":
      return kind === "file"
        ? { tone: "neutral", word: "sat", meaning: "Some input runs the file to its end." }
        : { tone: "neutral", word: "live", meaning: "Some input enters this block." };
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

/** A whole file in a few words, with what fails first. */
export function summaryOf({ state, questions }: Status): Verdict {
  const [first] = questions;
  if (state === "error" || !first) {
    return { tone: "fails", word: "errors", meaning: "The file is solved once it has no errors." };
  }
  if (state === "stale") return verdictOf({ ...first, state });
  if (state === "solving") {
    const done = questions.filter((question) => question.state !== "solving").length;
    return { ...verdictOf({ ...first, state }), word: `solving ${done}/${questions.length}` };
  }
  const verdicts = questions.map(verdictOf);
  const counts = ["refuted", "invalid", "unknown", "vacuous", "dead", "proved"].flatMap((word) => {
    const count = verdicts.filter((verdict) => verdict.word === word).length;
    return count ? [`${count} ${word}`] : [];
  });
  if (first.state === "unsat" || counts.length === 0) return verdictOf(first);
  const tone = worst(verdicts.map(({ tone }) => tone));
  const meanings: Partial<Record<Tone, string>> = {
    fails: "Not every claim holds.",
    holds: "Every claim holds for every input that gets to it.",
  };
  const meaning = meanings[tone] ?? "No claim is refuted, but not all is well.";
  return { tone, word: counts.join(", "), meaning };
}

/** Whether the subject of a view has its answer. */
export function isSettled({ question }: View, status: Status): boolean {
  const state = question?.kind === "file" ? status.state : question?.state;
  return state !== undefined && state !== "stale" && state !== "solving";
}

/** The gutter's mark for a question. Only a claim always has one: a tick would read as "verified". */
export function markOf(question: Question): Tone | undefined {
  const { tone } = verdictOf(question);
  return question.kind === "prove" || tone === "fails" || tone === "doubt" ? tone : undefined;
}

export function worst(tones: Tone[]): Tone {
  return TONES.find((tone) => tones.includes(tone)) ?? "neutral";
}
