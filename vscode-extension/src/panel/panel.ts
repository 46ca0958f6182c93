/** The workbench beside the editor: keeps its page in step with the cursor and the answers. */

import { posix } from "node:path";
import * as vscode from "vscode";
import type { Cursor } from "../cursor";
import { messageOf } from "../plainText";
import type { View } from "../protocol";
import type { Connection } from "../server/connection";
import type { Statuses } from "../statuses";
import { Actions } from "./actions";
import { Latest } from "./latest";
import type { FromPage, ToPage } from "./messages";
import { page } from "./page";

/** Milliseconds for which moves and keystrokes are gathered. */
const PAUSE = 60;

export class Panel implements vscode.Disposable {
  private tab: vscode.WebviewPanel | undefined;
  private timer: NodeJS.Timeout | undefined;
  private readonly views = new Latest();
  private readonly actions: Actions;
  private readonly listeners: vscode.Disposable;

  constructor(
    private readonly root: vscode.Uri,
    private readonly server: Connection,
    statuses: Statuses,
    private readonly cursor: Cursor,
  ) {
    this.actions = new Actions(server, cursor, (message) => this.post(message));
    this.listeners = vscode.Disposable.from(
      cursor.onDidMove(() => this.refreshSoon()),
      statuses.onDidChange(() => this.refreshSoon()),
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (document === cursor.document && contentChanges.length) this.post({ type: "outdated" });
      }),
    );
  }

  show({ focus }: { focus: boolean }): void {
    if (this.tab) {
      this.tab.reveal(undefined, !focus);
      return;
    }
    const folder = vscode.Uri.joinPath(this.root, "dist");
    const tab = vscode.window.createWebviewPanel(
      "sl-int.workbench",
      "SL_int Workbench",
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus: !focus },
      // The page is kept while it is hidden, for the sake of the inputs typed into it.
      { enableScripts: true, localResourceRoots: [folder], retainContextWhenHidden: true },
    );
    tab.iconPath = vscode.Uri.joinPath(this.root, "media", "icon.png");
    tab.webview.html = page(tab.webview, folder);
    tab.webview.onDidReceiveMessage((message: FromPage) =>
      message.type === "ready" ? this.refreshSoon() : this.actions.handle(message),
    );
    tab.onDidChangeViewState(() => this.refreshSoon());
    tab.onDidDispose(() => {
      this.tab = undefined;
    });
    this.tab = tab;
  }

  explain(): Promise<unknown> {
    return this.actions.handle({ type: "explain" });
  }

  private post(message: ToPage): void {
    this.tab?.webview.postMessage(message);
  }

  private refreshSoon(): void {
    if (!this.tab?.visible) return;
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      this.refresh().catch((error) =>
        this.absent(`The server could not answer: ${messageOf(error)}`),
      );
    }, PAUSE);
  }

  private async refresh(): Promise<void> {
    const { document, target } = this.cursor;
    this.views.cancel();
    if (this.server.phase === "stopped") return this.absent("The server is not running.", true);
    if (this.server.phase === "starting") return this.absent("The server is starting…");
    if (!document || !target) return this.absent("Open a .slint file to see its answers here.");
    const view = await this.views.run((token) =>
      this.server.request<View>("sl-int/view", target, token),
    );
    if (view?.version === document.version) {
      this.post({ type: "view", uri: target.uri, file: posix.basename(document.uri.path), view });
    }
  }

  private absent(reason: string, canStart = false): void {
    this.post({ type: "absent", reason, canStart });
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.listeners.dispose();
    this.tab?.dispose();
  }
}
