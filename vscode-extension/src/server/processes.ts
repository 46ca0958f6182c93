/** Runs a program to its end, without a shell. */

import { spawn } from "node:child_process";
import { createInterface } from "node:readline";

export interface Program {
  command: string;
  args: string[];
}

export interface RunOptions {
  /** A folder of our own: Python imports from the working directory, and Windows runs from it. */
  cwd: string;
  signal?: AbortSignal;
  onLine?: (line: string) => void;
}

/** What it printed. If it fails, the error's message is the cause in one line. */
export function run(program: Program, more: string[], options: RunOptions): Promise<string> {
  const { cwd, signal, onLine } = options;
  return new Promise((resolve, reject) => {
    const child = spawn(program.command, [...program.args, ...more], {
      cwd,
      signal,
      windowsHide: true,
      stdio: ["ignore", "pipe", "pipe"],
    });
    const lines: string[] = [];
    for (const input of [child.stdout, child.stderr]) {
      createInterface({ input }).on("line", (line) => {
        if (line.trim()) lines.push(line.trim());
        onLine?.(line);
      });
    }
    child.on("error", (error: NodeJS.ErrnoException) => {
      const causes: Record<string, string> = {
        ENOENT: "there is no such program",
        EACCES: "it is not executable",
        ABORT_ERR: "it did not finish in time",
      };
      reject(new Error(causes[error.code ?? ""] ?? error.message));
    });
    child.on("close", (code, killedBy) => {
      if (code === 0) return resolve(lines.join("\n"));
      const cause = lines.findLast((line) => /error\b/i.test(line)) ?? lines.at(-1);
      reject(new Error(cause ?? `it ended with ${killedBy ?? `status ${code}`}`));
    });
  });
}
