/** Does what the panel's buttons ask for. */

import * as vscode from "vscode";
import { LSPErrorCodes, ResponseError } from "vscode-languageclient";
import type { Cursor } from "../cursor";
import type { ServerCommand } from "../names";
import { messageOf, withoutLinks } from "../plainText";
import type {
  Argument,
  Attempt,
  Position,
  Range,
  TextEdit,
  Trial,
  WholeWitness,
} from "../protocol";
import type { Connection } from "../server/connection";
import { Latest } from "./latest";
import type { FromPage, ToPage } from "./messages";

/** The user edited the text or pressed Cancel, and needs no message about it. */
const EXPECTED: number[] = [LSPErrorCodes.ContentModified, LSPErrorCodes.RequestCancelled];

export class Actions {
  private readonly trials = new Latest();

  constructor(
    private readonly server: Connection,
    private readonly cursor: Cursor,
    private readonly memory: vscode.Memento,
    private readonly post: (message: ToPage) => void,
  ) {}

  /** What was last typed as the inputs of a document. It outlasts the panel and the window. */
  attempt(uri: string): Attempt | undefined {
    return this.memory.get(`attempt ${uri}`);
  }

  async handle(message: FromPage, document: vscode.TextDocument): Promise<unknown> {
    try {
      return await this.carryOut(message, document);
    } catch (error) {
      if (!(error instanceof ResponseError && EXPECTED.includes(error.code))) {
        vscode.window.showErrorMessage(withoutLinks(`SL_int: ${messageOf(error)}`));
      }
      return undefined;
    }
  }

  private async carryOut(message: FromPage, document: vscode.TextDocument): Promise<unknown> {
    const uri = document.uri.toString();
    switch (message.type) {
      case "start":
        return this.server.restart();
      case "check":
      case "checkLonger":
      case "cancel":
        return this.command(message.type, { uri });
      case "chooseRun":
        return vscode.commands.executeCommand("sl-int.chooseRun", { uri });
      case "explain":
        return this.explain(uri, message.at);
      case "nextWitness":
        return this.slowly("Looking for another witness", "nextWitness", { uri, shown: true });
      case "reveal":
        return this.cursor.reveal(message.uri ?? uri, message.range, message.follow);
      case "apply":
        return message.version === document.version && this.apply(document, message.edits);
      case "try":
        return this.try(uri, message.attempt);
      case "copy":
        return this.copy(uri, message.name);
      case "fill": {
        const whole = await this.command<WholeWitness>("showWitness", { uri, shown: true });
        return whole && this.post({ type: "fill", literals: whole.literals });
      }
    }
  }

  private command<Result>(name: ServerCommand, argument: Argument): Promise<Result | null> {
    const params = { command: `sl-int.${name}`, arguments: [argument] };
    return this.server.request("workspace/executeCommand", params);
  }

  private slowly<Result>(work: string, name: ServerCommand, argument: Argument) {
    this.post({ type: "busy", work });
    return this.command<Result>(name, argument).finally(() =>
      this.post({ type: "busy", work: undefined }),
    );
  }

  /** An explanation comes with the next view. Where there is none, the server says why. */
  private async explain(uri: string, at: Position | undefined): Promise<void> {
    type Result = { markdown: string; core: Range[] };
    const result = await this.slowly<Result>("Explaining", "explain", { uri, ...at });
    if (result?.core.length === 0)
      vscode.window.showInformationMessage(withoutLinks(result.markdown));
  }

  /** Makes a repair, and has the repaired text solved. */
  private async apply({ uri }: vscode.TextDocument, edits: TextEdit[]): Promise<void> {
    const edit = new vscode.WorkspaceEdit();
    for (const {
      range: { start, end },
      newText,
    } of edits) {
      edit.replace(
        uri,
        new vscode.Range(start.line, start.character, end.line, end.character),
        newText,
      );
    }
    if (await vscode.workspace.applyEdit(edit))
      await this.command("check", { uri: uri.toString() });
  }

  private async try(uri: string, attempt: Attempt): Promise<void> {
    this.memory.update(`attempt ${uri}`, attempt);
    const trial = await this.trials.run((token) =>
      this.server.request<Trial>("sl-int/try", { uri, ...attempt }, token),
    );
    if (trial) this.post({ type: "trial", uri, trial });
  }

  /** One value as it is, to paste into the real program; or all of them, as literals or a call. */
  private async copy(uri: string, name: string | undefined): Promise<void> {
    const whole = await this.command<WholeWitness>("showWitness", { uri, shown: true });
    if (!whole) return;
    const rows = Object.entries(whole.literals).map(([name, literal]) => `${name} = ${literal}`);
    const value = name && whole.witness[name];
    const text = name
      ? typeof value === "string"
        ? value
        : whole.literals[name]
      : (whole.call ?? rows.join("\n"));
    await vscode.env.clipboard.writeText(text ?? "");
    vscode.window.setStatusBarMessage("Copied", 2000);
  }
}
