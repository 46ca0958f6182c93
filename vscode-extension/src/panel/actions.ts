/** Does what the panel's buttons ask for. */

import * as vscode from "vscode";
import { LSPErrorCodes, ResponseError } from "vscode-languageclient";
import type { Cursor } from "../cursor";
import type { ServerCommand } from "../names";
import { messageOf, withoutLinks } from "../plainText";
import type { Attempt, Range, Trial, WholeWitness } from "../protocol";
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
    private readonly post: (message: ToPage) => void,
  ) {}

  async handle(message: FromPage): Promise<unknown> {
    try {
      return await this.carryOut(message);
    } catch (error) {
      if (!(error instanceof ResponseError && EXPECTED.includes(error.code))) {
        vscode.window.showErrorMessage(withoutLinks(`SL_int: ${messageOf(error)}`));
      }
      return undefined;
    }
  }

  private async carryOut(message: FromPage): Promise<unknown> {
    switch (message.type) {
      case "start":
        return this.server.restart();
      case "check":
      case "cancel":
        return this.command(message.type);
      case "explain":
        return this.explain();
      case "nextWitness":
        return this.slowly("Looking for another witness", "nextWitness");
      case "reveal":
        return this.cursor.reveal(message.range, message.follow);
      case "try":
        return this.try(message.attempt);
      case "copy":
        return this.copy(message.name);
      case "fill": {
        const whole = await this.command<WholeWitness>("showWitness");
        return whole && this.post({ type: "fill", literals: whole.literals });
      }
    }
  }

  private async command<Result>(name: ServerCommand): Promise<Result | null> {
    const { target } = this.cursor;
    if (!target) return null;
    const params = {
      command: `sl-int.${name}`,
      arguments: [{ uri: target.uri, ...target.position }],
    };
    return this.server.request("workspace/executeCommand", params);
  }

  private async slowly<Result>(work: string, name: ServerCommand): Promise<Result | null> {
    this.post({ type: "busy", work });
    return this.command<Result>(name).finally(() => this.post({ type: "busy", work: undefined }));
  }

  /** An explanation comes with the next view. Where there is none, the server says why. */
  private async explain(): Promise<void> {
    const result = await this.slowly<{ markdown: string; core: Range[] }>("Explaining", "explain");
    if (result?.core.length === 0)
      vscode.window.showInformationMessage(withoutLinks(result.markdown));
  }

  private async try(attempt: Attempt): Promise<void> {
    const uri = this.cursor.target?.uri;
    if (!uri) return;
    const trial = await this.trials.run((token) =>
      this.server.request<Trial>("sl-int/try", { uri, ...attempt }, token),
    );
    if (trial) this.post({ type: "trial", uri, trial });
  }

  /** One value as it is, to paste into the real program; or all of them, as literals. */
  private async copy(name: string | undefined): Promise<void> {
    const whole = await this.command<WholeWitness>("showWitness");
    if (!whole) return;
    const rows = Object.entries(whole.literals).map(([name, literal]) => `${name} = ${literal}`);
    const value = name && whole.witness[name];
    const text = name
      ? typeof value === "string"
        ? value
        : whole.literals[name]
      : rows.join("\n");
    await vscode.env.clipboard.writeText(text ?? "");
    vscode.window.setStatusBarMessage("Copied", 2000);
  }
}
