/** Fills dist/ with the client, the panel, the server's wheel and the bundled packages' licences. */

import { execFileSync } from "node:child_process";
import { copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { type BuildOptions, buildSync } from "esbuild";
import { python } from "./python";

/** Gives the folders of the packages that went into the bundle. */
function bundle(options: BuildOptions): string[] {
  const { metafile } = buildSync({
    ...options,
    bundle: true,
    minify: true,
    metafile: true,
    outdir: "dist",
  });
  const folder = /^.*node_modules\/(?:@[^/]+\/)?[^/]+/;
  return Object.keys(metafile.inputs).flatMap((input) => folder.exec(input)?.[0] ?? []);
}

function licence(folder: string): string {
  const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
  return `${folder.split("node_modules/").at(-1)}\n\n${readFileSync(`${folder}/${file}`, "utf8")}`;
}

rmSync("dist", { recursive: true, force: true });
const packages = new Set([
  ...bundle({
    entryPoints: ["src/extension.ts"],
    platform: "node",
    target: "node20",
    external: ["vscode"],
  }),
  ...bundle({ entryPoints: { panel: "webview/main.tsx" }, target: "es2022" }),
  ...bundle({ entryPoints: { panel: "webview/styles/panel.css" } }),
]);
writeFileSync("dist/licences.txt", [...packages].map(licence).join("\n\n"));
copyFileSync("../LICENSE", "LICENSE");

const wheel = ["-m", "pip", "wheel", "--quiet", "--no-deps", "--wheel-dir", "dist", ".."];
execFileSync(python, wheel, { stdio: "inherit" });
