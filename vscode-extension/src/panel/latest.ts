/** Of a series of requests, lets only the last one count, and cancels the others. */

import * as vscode from "vscode";

export class Latest {
  private source: vscode.CancellationTokenSource | undefined;

  /** Nothing, and no failure, once another has begun. */
  async run<Result>(
    work: (token: vscode.CancellationToken) => Promise<Result>,
  ): Promise<Result | undefined> {
    this.cancel();
    this.source = new vscode.CancellationTokenSource();
    const { token } = this.source;
    try {
      const result = await work(token);
      return token.isCancellationRequested ? undefined : result;
    } catch (error) {
      if (token.isCancellationRequested) return undefined;
      throw error;
    }
  }

  cancel(): void {
    this.source?.cancel();
  }
}
