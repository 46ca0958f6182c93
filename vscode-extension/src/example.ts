/** Opens a copy of the example, which the user can change and save. */

import { existsSync } from "node:fs";
import { cp } from "node:fs/promises";
import { join } from "node:path";
import * as vscode from "vscode";

const NAME = "sanitiser.slint";

export async function openExample(context: vscode.ExtensionContext): Promise<void> {
  const copy = join(context.globalStorageUri.fsPath, NAME);
  if (!existsSync(copy)) await cp(context.asAbsolutePath(join("example", NAME)), copy);
  await vscode.window.showTextDocument(vscode.Uri.file(copy), { preview: false });
}
