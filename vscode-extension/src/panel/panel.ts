/** The workbench beside the editor: keeps its page in step with the cursor and the answers. */

import { posix } from "node:path";
import * as vscode from "vscode";
import type { Cursor } from "../cursor";
import { isOurs } from "../documents";
import { messageOf } from "../plainText";
import type { Argument, View } from "../protocol";
import type { Connection } from "../server/connection";
import type { Statuses } from "../statuses";
import { isSettled } from "../verdicts";
import { Actions } from "./actions";
import { lockGroupOf } from "./group";
import { Latest } from "./latest";
import type { FromPage, ToPage } from "./messages";
import { page } from "./page";

const VIEW_TYPE = "sl-int.workbench";
/** Milliseconds for which moves and keystrokes are gathered. */
const PAUSE = 60;

export class Panel implements vscode.Disposable {
  private tab: vscode.WebviewPanel | undefined;
  private timer: NodeJS.Timeout | undefined;
  /** The document that the panel stays with, wherever the cursor goes. */
  private pinned: vscode.TextDocument | undefined;
  /** Where the cursor was when it last had its say in which run is shown. */
  private followed: string | undefined;
  private readonly views = new Latest();
  private readonly actions: Actions;
  private readonly listeners: vscode.Disposable;

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly server: Connection,
    private readonly statuses: Statuses,
    private readonly cursor: Cursor,
  ) {
    const post = (message: ToPage) => this.post(message);
    this.actions = new Actions(server, cursor, context.workspaceState, post);
    this.listeners = vscode.Disposable.from(
      cursor.onDidMove(() => this.refreshSoon()),
      statuses.onDidChange(() => this.refreshSoon()),
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (document === this.document && contentChanges.length) this.post({ type: "outdated" });
      }),
      vscode.window.registerWebviewPanelSerializer(VIEW_TYPE, {
        deserializeWebviewPanel: async (tab) => (this.tab ? tab.dispose() : this.adopt(tab)),
      }),
    );
  }

  private get document(): vscode.TextDocument | undefined {
    if (this.pinned?.isClosed) this.pinned = undefined;
    return this.pinned ?? this.cursor.document;
  }

  show({ focus }: { focus: boolean }): void {
    if (this.tab) {
      this.tab.reveal(undefined, !focus);
      return;
    }
    const tab = vscode.window.createWebviewPanel(
      VIEW_TYPE,
      "SL_int Workbench",
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus: !focus },
      // The page is kept while it is hidden, for the sake of the run from before an edit.
      { retainContextWhenHidden: true },
    );
    lockGroupOf(tab);
    this.adopt(tab);
  }

  /** Fills a tab that is new, or that VS Code has restored. */
  private adopt(tab: vscode.WebviewPanel): void {
    const root = this.context.extensionUri;
    const folder = vscode.Uri.joinPath(root, "dist");
    tab.iconPath = vscode.Uri.joinPath(root, "media", "icon.png");
    tab.webview.options = { enableScripts: true, localResourceRoots: [folder] };
    tab.webview.html = page(tab.webview, folder);
    tab.webview.onDidReceiveMessage((message: FromPage) => this.receive(message));
    tab.onDidChangeViewState(() => this.refreshSoon());
    tab.onDidDispose(() => {
      this.tab = this.pinned = undefined;
    });
    this.tab = tab;
  }

  private receive(message: FromPage): void {
    if (message.type === "pin") this.pinned = message.pinned ? this.document : undefined;
    if (message.type === "pin" || message.type === "ready") this.refreshSoon();
    else if (this.document) this.actions.handle(message, this.document);
    else if (message.type === "start") this.server.restart();
  }

  /** To ask for an explanation is to turn from a pinned run. */
  async explain({ line, character = 0 }: Argument): Promise<void> {
    this.pinned = undefined;
    this.show({ focus: false });
    const at = line === undefined ? undefined : { line, character };
    if (this.document) await this.actions.handle({ type: "explain", at }, this.document);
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
    const { document } = this;
    this.views.cancel();
    if (!document || !isOurs(document)) {
      return this.absent("Open a .slint file, or a Python file with claims.");
    }
    if (this.server.phase === "stopped") return this.absent("The server is not running.", true);
    const status = this.statuses.of(document);
    if (!status)
      return this.absent(this.server.phase === "running" ? "" : "The server is starting…");

    const [uri, pinned] = [document.uri.toString(), this.pinned !== undefined];
    const position = document === this.cursor.document ? this.cursor.target?.position : undefined;
    const place = `${uri} ${pinned || position?.line}`;
    const params = { uri, position, pinned, follow: place !== this.followed };
    const view = await this.views.run((token) =>
      this.server.request<View>("sl-int/view", params, token),
    );
    if (view?.version !== document.version) return;
    if (isSettled(view, status)) this.followed = place;
    const [file, attempt] = [posix.basename(document.uri.path), this.actions.attempt(uri)];
    this.post({ type: "view", uri, file, view, status, pinned, attempt });
  }

  private absent(reason: string, canStart = false): void {
    this.post({ type: "absent", reason, canStart });
  }

  /** The tab is left open, so that VS Code restores it after a reload. */
  dispose(): void {
    clearTimeout(this.timer);
    this.listeners.dispose();
  }
}
