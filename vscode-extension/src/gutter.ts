/** A mark in the gutter for each claim, and for what else is amiss. The most pressing one shows. */

import * as vscode from "vscode";
import type { Statuses } from "./statuses";
import { markOf, TONES, type Tone, worst } from "./verdicts";

export class Gutter implements vscode.Disposable {
  private readonly marks: (readonly [Tone, vscode.TextEditorDecorationType])[];
  private readonly listeners: vscode.Disposable;

  constructor(
    root: vscode.Uri,
    private readonly statuses: Statuses,
  ) {
    this.marks = TONES.filter((tone) => tone !== "neutral").map((tone) => {
      const gutterIconPath = vscode.Uri.joinPath(root, "media", "gutter", `${tone}.svg`);
      return [tone, vscode.window.createTextEditorDecorationType({ gutterIconPath })];
    });
    const update = () => {
      for (const editor of vscode.window.visibleTextEditors) this.draw(editor);
    };
    this.listeners = vscode.Disposable.from(
      ...this.marks.map(([, mark]) => mark),
      statuses.onDidChange(update),
      vscode.window.onDidChangeVisibleTextEditors(update),
    );
  }

  private draw(editor: vscode.TextEditor): void {
    const lines = new Map<number, Tone>();
    for (const question of this.statuses.of(editor.document)?.questions ?? []) {
      const { line } = question.range.start;
      const tone = markOf(question);
      if (tone) lines.set(line, worst([tone, lines.get(line) ?? tone]));
    }
    for (const [tone, mark] of this.marks) {
      const marked = [...lines.keys()].filter((line) => lines.get(line) === tone);
      editor.setDecorations(
        mark,
        marked.map((line) => new vscode.Range(line, 0, line, 0)),
      );
    }
  }

  dispose(): void {
    this.listeners.dispose();
  }
}
