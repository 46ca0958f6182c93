/** The environment that is selected in Microsoft's Python extension, if that is installed. */

import * as vscode from "vscode";

/** The part of its API that is used here. */
interface Environments {
  getActiveEnvironmentPath(): unknown;
  resolveEnvironment(path: unknown): Promise<{ executable: { uri?: vscode.Uri } } | undefined>;
  onDidChangeActiveEnvironmentPath: vscode.Event<unknown>;
}

async function environments(): Promise<Environments | undefined> {
  if (!vscode.workspace.isTrusted) return undefined;
  const extension = vscode.extensions.getExtension<{ environments?: Environments }>(
    "ms-python.python",
  );
  return (await extension?.activate())?.environments;
}

/** Another extension's failure, or its silence, must not keep our server from starting. */
const PATIENCE = 10_000;

export function selectedPython(): Promise<string | undefined> {
  const asked = environments().then(async (api) => {
    const environment = await api?.resolveEnvironment(api.getActiveEnvironmentPath());
    return environment?.executable.uri?.fsPath;
  });
  const givenUp = new Promise<undefined>((resolve) => setTimeout(resolve, PATIENCE, undefined));
  return Promise.race([asked.catch(() => undefined), givenUp]);
}

export function onSelectedPythonChange(listener: () => void): vscode.Disposable {
  const listen = () =>
    environments().then(
      (api) => api?.onDidChangeActiveEnvironmentPath(listener),
      () => undefined,
    );
  let listening = listen();
  const trusting = vscode.workspace.onDidGrantWorkspaceTrust(() => {
    listening = listen();
  });
  return new vscode.Disposable(async () => {
    trusting.dispose();
    (await listening)?.dispose();
  });
}
