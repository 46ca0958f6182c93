/** The order in which servers are tried, and the test that each must pass. It knows no editor. */

import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, isAbsolute, join, resolve, sep } from "node:path";
import { messageOf } from "../plainText";
import { type Program, run } from "./processes";

const PATIENCE = 60_000;

/** The path of a program, at each level of the settings. */
export interface Setting {
  user?: string;
  workspace?: string;
}

export interface Surroundings {
  trusted: boolean;
  folders: string[];
  /** `sl-int.server.path` */
  setting: Setting;
  /** `sl-int.python` */
  pythonSetting?: Setting;
  selectedPython?: string;
  path: string;
  /** The Python of the extension's own environment, once that is installed. */
  privatePython?: string;
}

export interface Candidate {
  source:
    | "the setting sl-int.server.path"
    | "the selected Python environment"
    | "PATH"
    | "the extension's own copy";
  program?: Program;
}

export interface Search {
  found?: Program;
  /** Why each place before that had none. */
  failures: (Candidate & { cause: string })[];
}

export function inPython(command: string): Program {
  return { command, args: ["-m", "slint_server"] };
}

/** Every program of this name on `PATH`, but for those that an untrusted workspace could supply. */
export function onPath(name: string, { path, trusted, folders }: Surroundings): string[] {
  return [...new Set(path.split(delimiter))]
    .filter((folder) => isAbsolute(folder))
    .map((folder) => join(folder, process.platform === "win32" ? `${name}.exe` : name))
    .filter((file) => trusted || !folders.some((folder) => file.startsWith(join(folder, sep))))
    .filter((file) => existsSync(file));
}

function configured(setting: Setting, around: Surroundings): string | undefined {
  const { trusted, folders } = around;
  const written = (trusted ? (setting.workspace ?? setting.user) : setting.user)?.trim();
  if (!written) return undefined;
  const base = (trusted && folders[0]) || homedir();
  if (!/[\\/]/.test(written)) return onPath(written, around)[0] ?? join(base, written);
  const relative = written.replace(/^\$\{workspaceFolder\}/, ".");
  return resolve(
    base,
    relative.replace(/^~(?=[\\/])/, () => homedir()),
  );
}

/** The Python whose packages claims call into. An untrusted workspace has no say in it. */
export function claimsPython(around: Surroundings): string | undefined {
  const selected = around.trusted ? around.selectedPython : undefined;
  return configured(around.pythonSetting ?? {}, around) ?? selected;
}

export function candidates(around: Surroundings): Candidate[] {
  const direct = (command?: string) => (command ? { command, args: [] } : undefined);
  const module = (python?: string) => (python ? inPython(python) : undefined);
  return [
    {
      source: "the setting sl-int.server.path",
      program: direct(configured(around.setting, around)),
    },
    {
      source: "the selected Python environment",
      program: module(around.trusted ? around.selectedPython : undefined),
    },
    { source: "PATH", program: direct(onPath("sl-int", around)[0]) },
    { source: "the extension's own copy", program: module(around.privatePython) },
  ];
}

/** Throws, with the cause, unless `program` is our server. */
export async function probe(program: Program, cwd: string): Promise<void> {
  const said = await run(program, ["--version"], { cwd, signal: AbortSignal.timeout(PATIENCE) });
  if (!/^sl-int \d/m.test(said)) throw new Error("it is some other program");
}

export async function locate(around: Surroundings, cwd: string): Promise<Search> {
  const failures: Search["failures"] = [];
  for (const candidate of candidates(around)) {
    try {
      if (!candidate.program) throw new Error("none");
      await probe(candidate.program, cwd);
      return { found: candidate.program, failures };
    } catch (error) {
      failures.push({ ...candidate, cause: messageOf(error) });
    }
  }
  return { failures };
}

export function describe({ source, program, cause }: Search["failures"][number]): string {
  return `${source} (${program ? `${program.command}: ` : ""}${cause})`;
}
