/** Which documents we have something to say about. */

import type * as vscode from "vscode";
import { LANGUAGE } from "./names";

export function isOurs(document: vscode.TextDocument): boolean {
  return document.languageId === LANGUAGE;
}
