/** Puts the parts together. */

import * as vscode from "vscode";
import { commandMiddleware } from "./commands";
import { Cursor } from "./cursor";
import { isOurs } from "./documents";
import { openExample } from "./example";
import { Gutter } from "./gutter";
import { LANGUAGE } from "./names";
import { Panel } from "./panel/panel";
import { Connection } from "./server/connection";
import { onSelectedPythonChange } from "./server/selectedPython";
import { StatusBar } from "./statusBar";
import { Statuses } from "./statuses";

let connection: Connection | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const log = vscode.window.createOutputChannel("SL_int", { log: true });
  const cursor = new Cursor();
  const server = new Connection(
    context,
    log,
    commandMiddleware(cursor, () => ({ panel, statuses })),
  );
  const statuses: Statuses = new Statuses(server);
  const panel: Panel = new Panel(context, server, statuses, cursor);
  connection = server;

  // Any Python file activates the extension. Nothing is started until a file is ours.
  let isStarted = false;
  const restart = () => {
    if (!isStarted) context.subscriptions.push(onSelectedPythonChange(() => server.reconsider()));
    isStarted = true;
    return server.restart();
  };
  const restartIfStarted = () => isStarted && restart();
  const startFor = (document: vscode.TextDocument) => !isStarted && isOurs(document) && restart();

  context.subscriptions.push(
    ...[log, cursor, statuses, panel],
    new StatusBar(server, statuses, cursor),
    new Gutter(context.extensionUri, statuses),
    vscode.commands.registerCommand("sl-int.showPanel", () => panel.show({ focus: true })),
    vscode.commands.registerCommand("sl-int.openExample", () => openExample(context)),
    vscode.commands.registerCommand("sl-int.restartServer", restart),
    vscode.commands.registerCommand("sl-int.showLog", () => log.show()),
    vscode.workspace.onDidGrantWorkspaceTrust(restartIfStarted),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration(`${LANGUAGE}.server`)) restartIfStarted();
    }),
    vscode.workspace.onDidOpenTextDocument(startFor),
    vscode.workspace.onDidChangeTextDocument(({ document }) => startFor(document)),
  );
  vscode.workspace.textDocuments.forEach(startFor);
}

export async function deactivate(): Promise<void> {
  await connection?.stop();
}
