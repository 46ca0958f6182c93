/** A temporary folder with shell scripts that stand in for servers and for Python. */

import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import type { TestContext } from "node:test";
import type { Surroundings } from "../../src/server/locating";

export const SERVER = "echo sl-int 0.1.0";

export function sandbox(context: TestContext, scripts: Record<string, string>) {
  const root = mkdtempSync(join(tmpdir(), "sl-int-"));
  context.after(() => rmSync(root, { recursive: true }));
  const at = (file: string) => join(root, file);
  for (const [file, body] of Object.entries(scripts)) {
    mkdirSync(dirname(at(file)), { recursive: true });
    writeFileSync(at(file), `#!/bin/sh\n${body}\n`, { mode: 0o755 });
  }
  const around: Surroundings = {
    trusted: true,
    folders: [at("project")],
    setting: {},
    path: at("bin"),
  };
  return { root, at, around };
}
