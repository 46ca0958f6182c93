/** A real VS Code, served on the loopback address, with a fresh profile that has only our `.vsix`. */

import { execFileSync, execSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import { delimiter, dirname, join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { python } from "../../scripts/python";

const VERSION = "4.100.3";
const PATH = (process.env.PATH ?? "").split(delimiter);

const SETTINGS = {
  "workbench.startupEditor": "none",
  "workbench.welcomePage.walkthroughs.openOnInstall": false,
  "editor.minimap.enabled": false,
  "extensions.autoCheckUpdates": false,
  "extensions.ignoreRecommendations": true,
  "files.autoSave": "off",
  "git.enabled": false,
};

export function which(name: string): string {
  const found = PATH.map((folder) => join(folder, name)).find((file) => existsSync(file));
  if (!found) throw new Error(`${name} is not on PATH; see .ci/extension for what is needed`);
  return found;
}

/** The entry point of code-server, which is installed into the user's cache at its first use. */
export function installCodeServer(): string {
  const cache = process.env.XDG_CACHE_HOME ?? join(homedir(), ".cache");
  const folder = join(cache, "sl-int", `code-server-${VERSION}`);
  const vscode = join(folder, "node_modules/code-server/lib/vscode");
  const search = join(vscode, "node_modules/@vscode/ripgrep/bin/rg");
  if (!existsSync(search)) {
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, "package.json"), "{}");
    // The packages' own scripts would download binaries. What is needed of them is compiled here.
    const env = {
      ...process.env,
      npm_config_nodedir: dirname(dirname(process.execPath)),
      npm_config_build_from_source: "true",
    };
    const npm = (cwd: string, args: string) =>
      execSync(`npm --loglevel=error --no-audit --no-fund ${args}`, { cwd, env });
    npm(folder, `install --ignore-scripts code-server@${VERSION}`);
    npm(folder, "rebuild argon2");
    npm(vscode, "install --omit=dev --ignore-scripts");
    npm(vscode, "rebuild @vscode/spdlog native-watchdog");
    symlinkSync("node_modules", join(vscode, "node_modules.asar"));
    mkdirSync(dirname(search), { recursive: true });
    symlinkSync(which("rg"), search);
  }
  return join(folder, "node_modules/code-server/out/node/entry.js");
}

function ask(...args: string[]): string {
  return execFileSync(python, args, { encoding: "utf8" }).trim();
}

/** pip's configuration as variables, since its files are not found from a new home folder. */
function pipVariables(): Record<string, string> {
  const entries = ask("-m", "pip", "config", "list").matchAll(
    /^(?:global|install)\.(.+?)='(.*)'$/gm,
  );
  return Object.fromEntries(
    [...entries].map(([, key = "", value = ""]) => [
      `PIP_${key.toUpperCase().replaceAll("-", "_")}`,
      value.replaceAll("\\n", " "),
    ]),
  );
}

/** That of a user who has Python and no `sl-int`. */
function environment(home: string): NodeJS.ProcessEnv {
  const bin = join(home, "bin");
  mkdirSync(bin);
  symlinkSync(ask("-c", "import sys; print(sys._base_executable)"), join(bin, "python3"));
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(XDG_|VSCODE_|PYTHON|VIRTUAL_ENV|NODE_TEST|PORT$)/.test(name),
  );
  return {
    ...pipVariables(),
    ...Object.fromEntries(inherited),
    HOME: home,
    PATH: [bin, ...PATH.filter((folder) => !existsSync(join(folder, "sl-int")))].join(delimiter),
    EXTENSIONS_GALLERY: "{}",
    // Or else VS Code takes its PATH from a login shell.
    VSCODE_CLI: "1",
  };
}

export interface CodeServer {
  address: string;
  folder: string;
  stop(): Promise<void>;
}

export async function startCodeServer(
  files: Record<string, string>,
  settings: object,
): Promise<CodeServer> {
  const entry = installCodeServer();
  const home = mkdtempSync(join(tmpdir(), "sl-int-"));
  const [folder, data] = [join(home, "my project"), join(home, "data")];
  mkdirSync(folder);
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  mkdirSync(join(data, "User"), { recursive: true });
  writeFileSync(join(data, "User/settings.json"), JSON.stringify({ ...SETTINGS, ...settings }));

  const env = environment(home);
  const profile = [
    entry,
    "--user-data-dir",
    data,
    "--extensions-dir",
    join(home, "extensions"),
    "--disable-telemetry",
    "--disable-update-check",
  ];
  execFileSync(process.execPath, [...profile, "--install-extension", resolve("sl-int.vsix")], {
    env,
  });
  const serving = [
    "--bind-addr",
    "127.0.0.1:0",
    "--auth",
    "none",
    "--disable-workspace-trust",
    "--disable-proxy",
  ];
  // In a process group of its own, so that the extension host and the language server end with it.
  const child = spawn(process.execPath, [...profile, ...serving], {
    env,
    detached: true,
    stdio: ["ignore", "pipe", "ignore"],
  });
  const kill = () => child.pid && child.exitCode === null && process.kill(-child.pid, "SIGKILL");
  const interrupted = () => process.exit(1);
  process.once("exit", kill).once("SIGINT", interrupted).once("SIGTERM", interrupted);
  const ended = once(child, "exit");
  const address = await new Promise<string>((found, failed) => {
    createInterface({ input: child.stdout }).on("line", (line) => {
      const address = /listening on (http:\/\/127\.0\.0\.1:\d+)/.exec(line)?.[1];
      if (address) found(address);
    });
    ended.then(() => failed(new Error("code-server ended before it listened")));
  });
  return {
    address,
    folder,
    async stop() {
      process.off("exit", kill);
      kill();
      await ended;
      rmSync(home, { recursive: true, force: true, maxRetries: 10 });
    },
  };
}
