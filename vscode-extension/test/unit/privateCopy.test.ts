import assert from "node:assert/strict";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { type TestContext, test } from "node:test";
import { PrivateCopy } from "../../src/server/privateCopy";
import { SERVER, sandbox } from "./sandbox";

/** A Python that does these things for `-c`, `-m venv` and `-m pip`. */
function setUp(context: TestContext, { check = "", venv = "", pip = "" }) {
  const python = `case "$1 $2" in
    -c*) ${check};;
    "-m venv") mkdir "$3/bin"; cp "$0" "$3/bin/python"; ${venv};;
    "-m pip") echo "$@" > ../asked; ${pip};;
    *) ${SERVER};;
  esac`;
  const box = sandbox(context, { "bin/python3": python, "dist/server.whl": "" });
  mkdirSync(box.at("storage"));
  return { ...box, copy: () => new PrivateCopy(box.at("storage"), box.at("dist")) };
}

test("the carried wheel is installed, and a new one replaces it", async (context) => {
  const { at, around, copy } = setUp(context, {});
  assert.equal(copy().outdated, false);
  assert.equal((await copy().install(around, {})).command, copy().python);
  assert.equal(readFileSync(at("asked"), "utf8").trim().split(" ").at(-1), at("dist/server.whl"));

  writeFileSync(at("dist/server.whl"), "another version");
  assert.deepEqual([copy().python, copy().outdated], [undefined, true]);
  await copy().install(around, {});
  assert.deepEqual([copy().outdated, readdirSync(at("storage")).length], [false, 1]);
});

for (const [faults, message] of [
  [{ check: "echo version 3.9.2; exit 1" }, /needs Python 3\.11.*python3 \(version 3\.9\.2\)/],
  [{ venv: "echo no ensurepip; exit 1" }, /\(no ensurepip\).*python3-venv/],
  [{ pip: "echo ERROR: no z3-solver; echo bye; exit 1" }, /\(ERROR: no z3-solver\).*network/],
] as const) {
  test(`a failure of ${Object.keys(faults)} says what to do, and leaves nothing`, async (context) => {
    const { at, around, copy } = setUp(context, faults);
    await assert.rejects(copy().install(around, {}), message);
    assert.deepEqual(readdirSync(at("storage")), []);
  });
}

test("a cancelled install leaves nothing", async (context) => {
  const { at, around, copy } = setUp(context, { pip: "echo Collecting; exec sleep 600" });
  const abort = new AbortController();
  await assert.rejects(
    copy().install(around, { signal: abort.signal, onLine: () => abort.abort() }),
  );
  assert.deepEqual(readdirSync(at("storage")), []);
});
