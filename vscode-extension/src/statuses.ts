/** The server's last word on each document. It is only handed out as of the present text. */

import * as vscode from "vscode";
import type { Status } from "./protocol";
import type { Connection } from "./server/connection";
import { asOf } from "./verdicts";

export class Statuses implements vscode.Disposable {
  private readonly known = new Map<string, Status>();
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changed.event;
  private readonly listeners: vscode.Disposable;

  constructor(server: Connection) {
    this.listeners = vscode.Disposable.from(
      this.changed,
      server.onStatus((status) => {
        // A Python file whose last claim has gone is ours no longer.
        if (status.state === "done" && status.questions.length === 0) this.known.delete(status.uri);
        else this.known.set(status.uri, status);
        this.changed.fire();
      }),
      server.onDidChangePhase(() => {
        this.known.clear();
        this.changed.fire();
      }),
      vscode.workspace.onDidChangeTextDocument(({ document }) => {
        if (this.known.has(document.uri.toString())) this.changed.fire();
      }),
      vscode.workspace.onDidCloseTextDocument(({ uri }) => {
        if (this.known.delete(uri.toString())) this.changed.fire();
      }),
    );
  }

  of(document: vscode.TextDocument): Status | undefined {
    const status = this.known.get(document.uri.toString());
    return status && asOf(status, document.version);
  }

  dispose(): void {
    this.listeners.dispose();
  }
}
