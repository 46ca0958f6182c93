/** Lets the user pick the run whose values are shown. */

import * as vscode from "vscode";
import type { Question, Target } from "./protocol";
import type { Statuses } from "./statuses";

const ORDER: Question["kind"][] = ["prove", "file", "branch"];

export async function pickRun(uri: string, statuses: Statuses): Promise<Target | undefined> {
  const document = vscode.workspace.textDocuments.find((each) => each.uri.toString() === uri);
  if (!document) return undefined;
  const items = (statuses.of(document)?.questions ?? [])
    .filter(({ state }) => state === "sat" || state === "refuted")
    .sort((a, b) => ORDER.indexOf(a.kind) - ORDER.indexOf(b.kind))
    .map(({ kind, name, range: { start }, shown }) => ({
      label: {
        prove: `The counterexample to ${name ?? `line ${start.line + 1}`}`,
        file: "An input that runs to the end",
        branch: `An input that enters the block on line ${start.line + 1}`,
      }[kind],
      description: shown ? "shown now" : undefined,
      // A backslash keeps `$(name)` in the user's text from becoming an icon.
      detail:
        kind === "file"
          ? undefined
          : document.lineAt(start.line).text.trim().replaceAll("$(", "\\$("),
      position: kind === "file" ? undefined : start,
    }));
  const placeHolder = items.length ? "Show the values for…" : "There is no run to show";
  const picked = await vscode.window.showQuickPick(items, { placeHolder, matchOnDetail: true });
  return picked && { uri, position: picked.position };
}
