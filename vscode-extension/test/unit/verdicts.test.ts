import assert from "node:assert/strict";
import { test } from "node:test";
import type { Question, State, Status } from "../../src/protocol";
import { asOf, markOf, summaryOf } from "../../src/verdicts";

const range = { start: { line: 0, character: 0 }, end: { line: 0, character: 0 } };

function status(state: Status["state"], file: State, ...others: Partial<Question>[]): Status {
  const proofs = others.map(
    (other): Question => ({ kind: "prove", state: "proved", range, ...other }),
  );
  return {
    uri: "",
    version: 1,
    state,
    questions: [{ kind: "file", state: file, range }, ...proofs],
  };
}

for (const [given, tone, word] of [
  [status("done", "sat"), "neutral", "sat"],
  [status("done", "sat", {}, { kind: "branch", state: "sat" }), "holds", "1 proved"],
  [status("done", "sat", {}, { state: "refuted" }), "fails", "1 refuted, 1 proved"],
  [status("done", "sat", { vacuous: true }), "doubt", "1 vacuous"],
  [status("done", "sat", { kind: "branch", state: "unsat" }), "doubt", "1 dead"],
  [status("done", "unknown", {}), "doubt", "1 unknown, 1 proved"],
  [status("done", "unsat", { vacuous: true }), "fails", "unsat"],
  [status("solving", "sat", { state: "solving" }), "solving", "solving 1/2"],
  [asOf(status("done", "sat", {}), 2), "stale", "out of date"],
] as const) {
  test(word, () => assert.deepEqual([summaryOf(given).tone, summaryOf(given).word], [tone, word]));
}

test("only a proof gets a tick", () => {
  const blocks = (["sat", "unsat", "stale"] as const).map((state) => ({
    kind: "branch" as const,
    state,
  }));
  const marks = status("done", "sat", {}, ...blocks).questions.map(markOf);
  assert.deepEqual(marks, [undefined, "holds", undefined, "doubt", undefined]);
});
