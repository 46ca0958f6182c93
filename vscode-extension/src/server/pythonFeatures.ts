/**
 * Extends a running client to Python files, for just what the server does there.
 *
 * Were Python in the client's own selector, VS Code would take us for a formatter, a renamer and a
 * source of completions, symbols and colours too, in competition with the Python extension.
 */

import { type LanguageClient, TextDocumentSyncKind } from "vscode-languageclient/node";
import { PYTHON } from "../documents";

export function extendToPython(client: LanguageClient): void {
  const registration = { id: "python", registerOptions: { documentSelector: PYTHON } };
  client.getFeature("textDocument/didOpen").register(registration);
  client.getFeature("textDocument/didChange").register({
    ...registration,
    registerOptions: { documentSelector: PYTHON, syncKind: TextDocumentSyncKind.Full },
  });
  client.getFeature("textDocument/didSave").register(registration);
  client.getFeature("textDocument/didClose").register(registration);
  client.getFeature("textDocument/codeLens").register(registration);
  client.getFeature("textDocument/inlayHint").register(registration);
  client.getFeature("textDocument/hover").register(registration);
  client.getFeature("textDocument/codeAction").register(registration);
}
