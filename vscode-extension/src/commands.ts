/** Aims the server's commands at the cursor, and gives some of them a better face than LSP has. */

import type { Middleware } from "vscode-languageclient";
import type { Cursor } from "./cursor";
import type { Panel } from "./panel/panel";
import type { Argument } from "./protocol";
import { pickRun } from "./runs";
import type { Statuses } from "./statuses";

/** Unless a lens or a code action says otherwise, these act on the run that is shown. */
const OF_THE_RUN = ["sl-int.nextWitness", "sl-int.showWitness"];

export function commandMiddleware(
  cursor: Cursor,
  parts: () => { panel: Panel; statuses: Statuses },
): Middleware {
  return {
    async executeCommand(command, [first], next) {
      const { panel, statuses } = parts();
      // The palette passes nothing, and a button above the editor passes a `Uri`.
      const given: Argument | undefined = typeof first?.uri === "string" ? first : undefined;
      const { target } = cursor;
      const shown = OF_THE_RUN.includes(command);
      const argument =
        given ?? (target && { uri: target.uri, ...target.position, show: true, shown });
      if (!argument) return undefined;

      const { uri, line, character = 0 } = argument;
      if (command === "sl-int.chooseRun") {
        const picked = await pickRun(uri, statuses);
        if (picked) cursor.aim(picked);
        return picked && next("sl-int.showRun", [{ uri, ...picked.position }]);
      }
      const isExplanation = command === "sl-int.explain" && argument.show;
      if (isExplanation || (given && command === "sl-int.showRun")) {
        cursor.aim({ uri, position: line === undefined ? undefined : { line, character } });
      }
      return isExplanation ? panel.explain(argument) : next(command, [argument]);
    },
  };
}
