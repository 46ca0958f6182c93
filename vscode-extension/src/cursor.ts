/** The editor of ours that the user is working in. It stays so while the panel has the focus. */

import * as vscode from "vscode";
import { isOurs } from "./documents";
import type { Range, Target } from "./protocol";

export class Cursor implements vscode.Disposable {
  private editor: vscode.TextEditor | undefined;
  private aimed: Target | undefined;
  private revealed: vscode.Selection | undefined;
  private readonly moved = new vscode.EventEmitter<void>();
  readonly onDidMove = this.moved.event;
  private readonly listeners = vscode.Disposable.from(
    this.moved,
    vscode.window.onDidChangeActiveTextEditor(() => this.follow(true)),
    vscode.window.onDidChangeTextEditorSelection(({ textEditor, selections: [selection] }) => {
      const ours = this.revealed && selection?.isEqual(this.revealed);
      if (textEditor === vscode.window.activeTextEditor && !ours) this.follow();
    }),
    vscode.window.onDidChangeVisibleTextEditors(() => this.follow(true)),
    // A change of language closes a document and opens it again.
    vscode.workspace.onDidOpenTextDocument(() => this.follow(true)),
    vscode.workspace.onDidCloseTextDocument((closed) => {
      if (closed !== this.editor?.document) return;
      this.editor = this.aimed = undefined;
      this.moved.fire();
    }),
  );

  constructor() {
    this.follow();
  }

  get document(): vscode.TextDocument | undefined {
    return this.editor?.document;
  }

  get target(): Target | undefined {
    if (!this.editor) return undefined;
    const { line, character } = this.editor.selection.active;
    return (
      this.aimed ?? { uri: this.editor.document.uri.toString(), position: { line, character } }
    );
  }

  /** Stands in for the cursor until that moves, since a click on a code lens does not move it. */
  aim(target: Target): void {
    this.editor =
      vscode.window.visibleTextEditors.find(
        ({ document }) => document.uri.toString() === target.uri,
      ) ?? this.editor;
    this.aimed = target.uri === this.document?.uri.toString() ? target : undefined;
    this.moved.fire();
  }

  /** Selects a range in a file. The target moves there only if it is to `follow`. */
  async reveal(uri: string, { start, end }: Range, follow: boolean): Promise<void> {
    const { target } = this;
    const options = { viewColumn: this.editor?.viewColumn, preserveFocus: true, preview: false };
    const editor = await vscode.window.showTextDocument(vscode.Uri.parse(uri), options);
    if (follow || uri === target?.uri) {
      this.editor = editor;
      this.aimed = follow ? { uri, position: start } : target;
    }
    this.revealed = new vscode.Selection(end.line, end.character, start.line, start.character);
    editor.selection = this.revealed;
    editor.revealRange(editor.selection, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
    this.moved.fire();
  }

  private follow(onlyIfNew = false): void {
    const { activeTextEditor, visibleTextEditors } = vscode.window;
    // After a reload the panel may have the focus, with its file beside it.
    const active =
      activeTextEditor ??
      (this.editor ? undefined : visibleTextEditors.find(({ document }) => isOurs(document)));
    if (!active || !isOurs(active.document) || (onlyIfNew && active === this.editor)) return;
    this.editor = active;
    this.aimed = this.revealed = undefined;
    this.moved.fire();
  }

  dispose(): void {
    this.listeners.dispose();
  }
}
