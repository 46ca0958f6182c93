/** The status bar item. No text of the user's goes into it, so none can be read as an icon. */

import * as vscode from "vscode";
import type { Cursor } from "./cursor";
import { LANGUAGE } from "./names";
import type { Connection } from "./server/connection";
import type { Statuses } from "./statuses";
import { summaryOf, type Tone } from "./verdicts";

const LOOKS: Record<Tone, [icon: string, command: string, tooltip: string]> = {
  solving: ["sync~spin", "cancel", "Cancel solving"],
  stale: ["history", "check", "Solve the text as it is now"],
  fails: ["error", "showPanel", "Show the workbench"],
  doubt: ["question", "showPanel", "Show the workbench"],
  holds: ["pass", "showPanel", "Show the workbench"],
  neutral: ["info", "showPanel", "Show the workbench"],
};

export class StatusBar implements vscode.Disposable {
  private readonly item = vscode.window.createStatusBarItem(
    "state",
    vscode.StatusBarAlignment.Left,
  );
  private readonly listeners: vscode.Disposable;

  constructor(
    private readonly server: Connection,
    private readonly statuses: Statuses,
    private readonly cursor: Cursor,
  ) {
    this.item.name = "SL_int";
    const update = () => this.update();
    this.listeners = vscode.Disposable.from(
      this.item,
      statuses.onDidChange(update),
      cursor.onDidMove(update),
      vscode.window.onDidChangeActiveTextEditor(update),
    );
    update();
  }

  private update(): void {
    const { document } = this.cursor;
    const active = vscode.window.activeTextEditor?.document;
    const status = document && this.statuses.of(document);
    const isElsewhere = active && active !== document && active.uri.scheme !== "output";
    const hasNoClaim =
      document?.languageId !== LANGUAGE && this.server.phase === "running" && !status;
    vscode.commands.executeCommand("setContext", "sl-int.hasClaims", !!status && !isElsewhere);
    if (!document || isElsewhere || hasNoClaim) {
      this.item.hide();
    } else if (this.server.phase === "stopped") {
      this.show("not running", "warning", "restartServer", "Start the server");
    } else if (!status) {
      this.show("starting", "loading~spin", "showLog", "Show the log");
    } else {
      const { tone, word } = summaryOf(status);
      this.show(word, ...LOOKS[tone]);
    }
  }

  private show(word: string, icon: string, command: string, tooltip: string): void {
    this.item.text = `$(${icon}) SL_int: ${word}`;
    this.item.command = `${LANGUAGE}.${command}`;
    this.item.tooltip = tooltip;
    this.item.show();
  }

  dispose(): void {
    this.listeners.dispose();
  }
}
