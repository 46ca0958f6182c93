/** The language client's life. Restarts that overlap are merged into one more. */

import * as vscode from "vscode";
import {
  CloseAction,
  ErrorAction,
  type ErrorHandler,
  LanguageClient,
  type Middleware,
  RevealOutputChannelOn,
  State,
} from "vscode-languageclient/node";
import { LANGUAGE } from "../names";
import { messageOf } from "../plainText";
import type { Status } from "../protocol";
import type { Program } from "./processes";
import { extendToPython } from "./pythonFeatures";
import { Setup } from "./setup";

export type Phase = "starting" | "running" | "stopped";

/** A server that ends sooner than this after its start is not started again unasked. */
const STEADY = 30_000;

/** The library's own notifications would repeat ours, without the advice. */
class QuietClient extends LanguageClient {
  override error(message: string, data?: unknown): void {
    super.error(message, data, false);
  }
}

export class Connection {
  phase: Phase = "starting";
  private client: LanguageClient | undefined;
  private program: Program | undefined;
  private restarting: Promise<void> | undefined;
  private wanted = false;
  private mayInstall = false;
  private readonly setup: Setup;
  private readonly phases = new vscode.EventEmitter<void>();
  readonly onDidChangePhase = this.phases.event;
  private readonly statuses = new vscode.EventEmitter<Status>();
  readonly onStatus = this.statuses.event;

  constructor(
    context: vscode.ExtensionContext,
    private readonly log: vscode.LogOutputChannel,
    private readonly middleware: Middleware,
  ) {
    this.setup = new Setup(context, log, () => {
      this.mayInstall = true;
      this.restart();
    });
  }

  restart(): Promise<void> {
    this.wanted = true;
    this.restarting ??= this.restartWhileWanted();
    return this.restarting;
  }

  /** Restarts if the search for a server now has another result, and else renews the settings. */
  async reconsider(): Promise<void> {
    await this.restarting;
    const { found } = await this.setup.search();
    if (found?.command !== this.program?.command) await this.restart();
    else
      await this.client?.sendNotification("workspace/didChangeConfiguration", { settings: null });
  }

  async request<Result>(
    method: string,
    params: object,
    token?: vscode.CancellationToken,
  ): Promise<Result> {
    if (this.client?.state !== State.Running) throw new Error("the server is not running");
    return token
      ? this.client.sendRequest(method, params, token)
      : this.client.sendRequest(method, params);
  }

  async stop(): Promise<void> {
    const { client } = this;
    this.client = undefined;
    // A server that does not answer is killed, which the client reports as an error.
    await client?.dispose().catch((error) => this.log.warn(messageOf(error)));
  }

  private async restartWhileWanted(): Promise<void> {
    while (this.wanted) {
      const { mayInstall } = this;
      this.wanted = this.mayInstall = false;
      this.enter("starting");
      await this.stop();
      try {
        this.program = await this.setup.program(mayInstall);
        if (this.program) await this.start(this.program);
      } catch (error) {
        this.setup.complain(
          `${this.program?.command ?? "The server"} did not start (${messageOf(error)}). See the log.`,
        );
      }
      if (this.client?.state !== State.Running) this.enter("stopped");
    }
    this.restarting = undefined;
  }

  private async start({ command, args }: Program): Promise<void> {
    this.log.info(`Starting ${[command, ...args].join(" ")} lsp`);
    // By default the server asks the active environment's Python, which may lie in the workspace.
    const env = vscode.workspace.isTrusted ? process.env : { ...process.env, VIRTUAL_ENV: "" };
    const executable = {
      command,
      args: [...args, "lsp"],
      options: { cwd: this.setup.storage, env },
    };
    const client = new QuietClient(LANGUAGE, "SL_int", executable, {
      documentSelector: [{ language: LANGUAGE }],
      initializationOptions: { ...(await this.setup.settings()), status: true },
      outputChannel: this.log,
      revealOutputChannelOn: RevealOutputChannelOn.Never,
      markdown: { isTrusted: false, supportHtml: false },
      middleware: {
        ...this.middleware,
        workspace: { configuration: async () => [await this.setup.settings()] },
      },
      errorHandler: this.watchdog(command),
      initializationFailedHandler: () => false,
    });
    this.client = client;
    client.onNotification("sl-int/status", (status: Status) => this.statuses.fire(status));
    client.onDidChangeState(({ newState }) => {
      if (newState === State.Running) this.enter("running");
    });
    await client.start();
    extendToPython(client);
  }

  private watchdog(command: string): ErrorHandler {
    const started = Date.now();
    return {
      error: () => ({ action: ErrorAction.Continue, handled: true }),
      closed: () => {
        if (this.phase === "running") {
          this.enter("stopped");
          if (Date.now() - started > STEADY) setImmediate(() => this.restart());
          else this.setup.complain(`The server, ${command}, ended unexpectedly. See the log.`);
        }
        return { action: CloseAction.DoNotRestart, handled: true };
      },
    };
  }

  private enter(phase: Phase): void {
    this.phase = phase;
    vscode.commands.executeCommand("setContext", "sl-int.running", phase === "running");
    this.phases.fire();
  }
}
