/** The `.slint` editor that the user is working in. It stays so while the panel has the focus. */

import * as vscode from "vscode";
import { LANGUAGE } from "./names";
import type { Range, Target } from "./protocol";

export class Cursor implements vscode.Disposable {
  private editor: vscode.TextEditor | undefined;
  private pinned: Target | undefined;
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
    // A change of language closes a document and opens it again.
    vscode.workspace.onDidOpenTextDocument(() => this.follow(true)),
    vscode.workspace.onDidCloseTextDocument((closed) => {
      if (closed !== this.editor?.document) return;
      this.editor = this.pinned = undefined;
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
      this.pinned ?? { uri: this.editor.document.uri.toString(), position: { line, character } }
    );
  }

  /** Stands in for the cursor until that moves, since a click on a code lens does not move it. */
  pin(target: Target): void {
    this.editor =
      vscode.window.visibleTextEditors.find(
        ({ document }) => document.uri.toString() === target.uri,
      ) ?? this.editor;
    this.pinned = target.uri === this.document?.uri.toString() ? target : undefined;
    this.moved.fire();
  }

  /** Selects a range in the editor. The target moves there only if it is to `follow`. */
  async reveal({ start, end }: Range, follow: boolean): Promise<void> {
    const { editor, target } = this;
    if (!editor || !target) return;
    const options = { viewColumn: editor.viewColumn, preserveFocus: true };
    this.pinned = follow ? { uri: target.uri, position: start } : target;
    this.editor = await vscode.window.showTextDocument(editor.document, options);
    this.revealed = new vscode.Selection(end.line, end.character, start.line, start.character);
    this.editor.selection = this.revealed;
    this.editor.revealRange(
      this.editor.selection,
      vscode.TextEditorRevealType.InCenterIfOutsideViewport,
    );
    this.moved.fire();
  }

  private follow(onlyIfNew = false): void {
    const active = vscode.window.activeTextEditor;
    if (active?.document.languageId !== LANGUAGE || (onlyIfNew && active === this.editor)) return;
    this.editor = active;
    this.pinned = this.revealed = undefined;
    this.moved.fire();
  }

  dispose(): void {
    this.listeners.dispose();
  }
}
