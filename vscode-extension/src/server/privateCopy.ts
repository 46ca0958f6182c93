/**
 * The extension's own Python environment, made from the wheel that it carries.
 *
 * The name `sl-int` on PyPI is not ours, so pip is only ever given that file. Each attempt has a
 * folder of its own, marked when it is complete: two windows can install at once, and an attempt
 * that is cut short is never used.
 */

import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { messageOf } from "../plainText";
import { inPython, onPath, probe, type Surroundings } from "./locating";
import { type Program, type RunOptions, run } from "./processes";

const PYTHONS = ["python3", "python", "py", "python3.14", "python3.13", "python3.12", "python3.11"];
const VERSION_CHECK =
  "import sys; sys.exit(sys.version_info < (3, 11) and 'version ' + sys.version.split()[0])";
const COMPLETE = "complete";

export class PrivateCopy {
  private readonly wheel: string;
  private readonly prefix: string;

  constructor(
    private readonly storage: string,
    wheelFolder: string,
  ) {
    const name = readdirSync(wheelFolder).find((file) => file.endsWith(".whl"));
    if (!name) throw new Error("this build of the extension carries no server");
    this.wheel = join(wheelFolder, name);
    const digest = createHash("sha256").update(readFileSync(this.wheel)).digest("hex");
    this.prefix = `env-${digest.slice(0, 8)}-`;
  }

  private installed(prefix: string): string[] {
    const names = readdirSync(this.storage).filter((name) => name.startsWith(prefix));
    const folders = names.map((name) => join(this.storage, name));
    return folders.filter((folder) => existsSync(join(folder, COMPLETE)));
  }

  get python(): string | undefined {
    return this.installed(this.prefix).map(pythonIn)[0];
  }

  /** Whether the user has accepted an install, but of another version. */
  get outdated(): boolean {
    return !this.python && this.installed("env-").length > 0;
  }

  /** Throws an error that says what was tried and what to do next. */
  async install(around: Surroundings, watch: Omit<RunOptions, "cwd">): Promise<Program> {
    const options = { ...watch, cwd: this.storage };
    const base = await findPython(around, options);
    const earlier = this.installed("env-");
    const folder = await mkdtemp(join(this.storage, this.prefix));
    const python = pythonIn(folder);
    try {
      await run(base, ["-m", "venv", folder], options).catch(
        explained(
          `${base.command} could not make an environment`,
          "On Debian and Ubuntu, install the package python3-venv.",
        ),
      );
      const pip = { command: python, args: ["-m", "pip", "--disable-pip-version-check"] };
      await run(
        pip,
        ["install", "--no-input", "--no-user", "--prefer-binary", this.wheel],
        options,
      ).catch(
        explained(
          "pip could not install the server",
          "It needs a package index for the dependencies: check the network and pip's configuration.",
        ),
      );
      await probe(inPython(python), this.storage).catch(
        explained("The installed server does not run", "Try another Python."),
      );
      await writeFile(join(folder, COMPLETE), "");
    } catch (error) {
      await remove(folder);
      throw error;
    }
    await Promise.all(earlier.map(remove));
    return inPython(python);
  }
}

function pythonIn(folder: string): string {
  return join(folder, process.platform === "win32" ? "Scripts/python.exe" : "bin/python");
}

/** Windows keeps the files of a running server. They cost some room and nothing else. */
function remove(folder: string): Promise<void> {
  return rm(folder, { recursive: true, force: true, maxRetries: 3 }).catch(() => {});
}

function explained(what: string, advice: string): (error: unknown) => never {
  return (error) => {
    throw new Error(`${what} (${messageOf(error)}). ${advice}`);
  };
}

async function findPython(around: Surroundings, options: RunOptions): Promise<Program> {
  const selected = around.trusted && around.selectedPython ? [around.selectedPython] : [];
  const tried: string[] = [];
  for (const command of [...selected, ...PYTHONS.flatMap((name) => onPath(name, around))]) {
    try {
      await run({ command, args: [] }, ["-c", VERSION_CHECK], options);
      return { command, args: [] };
    } catch (error) {
      tried.push(`${command} (${messageOf(error)})`);
    }
  }
  const detail = tried.length ? `Tried ${tried.join(", ")}.` : "There is none on PATH.";
  throw new Error(
    `The server needs Python 3.11 or later. ${detail} Install Python, then restart VS Code.`,
  );
}
