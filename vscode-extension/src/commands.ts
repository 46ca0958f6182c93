/** Aims the server's commands at the cursor, and has the panel show an explanation. */

import type { Middleware } from "vscode-languageclient";
import type { Cursor } from "./cursor";
import type { Panel } from "./panel/panel";

/** What a code lens or a code action passes. With `show`, the server opens the result as a file. */
interface Argument {
  uri: string;
  line?: number;
  character?: number;
  show?: boolean;
}

export function commandMiddleware(cursor: Cursor, panel: () => Panel): Middleware {
  return {
    async executeCommand(command, [first], next) {
      // The palette passes nothing, and a button above the editor passes a `Uri`.
      const given: Argument | undefined = typeof first?.uri === "string" ? first : undefined;
      const { target } = cursor;
      const argument = given ?? (target && { uri: target.uri, ...target.position, show: true });
      if (!argument) return undefined;
      if (command !== "sl-int.explain" || !argument.show) return next(command, [argument]);

      const { uri, line, character = 0 } = argument;
      cursor.pin({ uri, position: line === undefined ? undefined : { line, character } });
      panel().show({ focus: false });
      return panel().explain();
    },
  };
}
