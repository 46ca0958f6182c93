/** Finds or installs a server, and tells the user of each thing that goes wrong. */

import { mkdirSync } from "node:fs";
import * as vscode from "vscode";
import { LANGUAGE } from "../names";
import { messageOf, withoutLinks } from "../plainText";
import { claimsPython, describe, locate, type Search, type Surroundings } from "./locating";
import { PrivateCopy } from "./privateCopy";
import type { Program } from "./processes";
import { selectedPython } from "./selectedPython";

const WAYS_OUT = {
  "Try Again": ["sl-int.restartServer"],
  "Set Path": ["workbench.action.openSettings", "sl-int.server.path"],
  "Show Log": ["sl-int.showLog"],
} as const;
type WayOut = keyof typeof WAYS_OUT;

function take(choice: WayOut | undefined): void {
  if (!choice) return;
  const [command, ...args] = WAYS_OUT[choice];
  vscode.commands.executeCommand(command, ...args);
}

export class Setup {
  readonly storage: string;

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly log: vscode.LogOutputChannel,
    /** Called when the user accepts the offer to install. */
    private readonly onAccept: () => void,
  ) {
    this.storage = context.globalStorageUri.fsPath;
  }

  async search(): Promise<Search> {
    const search = await locate(await this.surroundings(), this.storage);
    for (const failure of search.failures) this.log.info(`No server in ${describe(failure)}`);
    return search;
  }

  /** The server's settings. The Python that it may start is chosen here, and never by the server. */
  async settings(): Promise<object> {
    const python = claimsPython(await this.surroundings()) ?? "";
    return { ...vscode.workspace.getConfiguration(LANGUAGE), python };
  }

  /** The server to start. It never waits for the user, whose answer may never come. */
  async program(mayInstall: boolean): Promise<Program | undefined> {
    const { found, failures } = await this.search();
    const [setting] = failures;
    if (found && setting?.program) {
      const message = `SL_int: no server at ${describe(setting)}. Using ${found.command} instead.`;
      vscode.window.showWarningMessage(withoutLinks(message), "Set Path").then(take);
    }
    if (found) return found;
    if (mayInstall || this.copy().outdated) return this.install();
    this.offer(failures);
    return undefined;
  }

  complain(message: string): void {
    this.log.error(message);
    const ways = Object.keys(WAYS_OUT) as WayOut[];
    vscode.window.showErrorMessage(withoutLinks(`SL_int: ${message}`), ...ways).then(take);
  }

  private copy(): PrivateCopy {
    mkdirSync(this.storage, { recursive: true });
    return new PrivateCopy(this.storage, this.context.asAbsolutePath("dist"));
  }

  private async surroundings(): Promise<Surroundings> {
    const setting = (name: string) => {
      const levels = vscode.workspace.getConfiguration(LANGUAGE).inspect<string>(name);
      return { user: levels?.globalValue, workspace: levels?.workspaceValue };
    };
    return {
      trusted: vscode.workspace.isTrusted,
      folders: vscode.workspace.workspaceFolders?.map(({ uri }) => uri.fsPath) ?? [],
      setting: setting("server.path"),
      pythonSetting: setting("python"),
      selectedPython: await selectedPython(),
      path: process.env.PATH ?? "",
      privatePython: this.copy().python,
    };
  }

  private async offer(failures: Search["failures"]): Promise<void> {
    const broken = failures.filter(({ program }) => program).map(describe);
    const message =
      "SL_int found no server in its settings, the selected Python environment or PATH. " +
      (broken.length ? `Tried ${broken.join("; ")}. ` : "") +
      "Install the one that comes with the extension? It gets a private Python environment, " +
      "and pip downloads its dependencies.";
    const choice = await vscode.window.showInformationMessage(
      withoutLinks(message),
      "Install",
      "Set Path",
    );
    if (choice === "Install") this.onAccept();
    else take(choice);
  }

  private async install(): Promise<Program | undefined> {
    const location = vscode.ProgressLocation.Notification;
    const options = { location, title: "Installing the SL_int server", cancellable: true };
    return vscode.window.withProgress(options, async (progress, token) => {
      const abort = new AbortController();
      token.onCancellationRequested(() => abort.abort());
      progress.report({ message: "making a Python environment" });
      const onLine = (line: string) => {
        this.log.info(line);
        const name = /^Collecting ([\w.-]+)/.exec(line)?.[1];
        if (name) progress.report({ message: `fetching ${name}` });
        if (line.startsWith("Installing")) progress.report({ message: "unpacking" });
      };
      try {
        return await this.copy().install(await this.surroundings(), {
          signal: abort.signal,
          onLine,
        });
      } catch (error) {
        if (!token.isCancellationRequested) this.complain(messageOf(error));
        return undefined;
      }
    });
  }
}
