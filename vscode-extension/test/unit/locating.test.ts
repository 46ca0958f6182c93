import assert from "node:assert/strict";
import { existsSync, rmSync } from "node:fs";
import { delimiter } from "node:path";
import { test } from "node:test";
import { claimsPython, describe, locate } from "../../src/server/locating";
import { SERVER, sandbox } from "./sandbox";

test("the setting, then the selected Python, then PATH, then the private copy", async (context) => {
  const order = ["project/tools/server", "selected/python", "bin/sl-int", "own/python"];
  const { root, at, around } = sandbox(
    context,
    Object.fromEntries(order.map((file) => [file, SERVER])),
  );
  around.setting = { user: at("own/python"), workspace: "tools/server" };
  around.selectedPython = at("selected/python");
  around.privatePython = at("own/python");
  for (const file of order) {
    assert.equal((await locate(around, root)).found?.command, at(file));
    rmSync(at(file));
  }
  assert.equal((await locate(around, root)).found, undefined);
});

test("nothing of an untrusted workspace is run", async (context) => {
  const telltale = `touch ran; ${SERVER}`;
  const { root, at, around } = sandbox(context, {
    "project/sl-int": telltale,
    "project/python": telltale,
    "bin/sl-int": SERVER,
  });
  around.trusted = false;
  around.selectedPython = at("project/python");
  around.path = ["project", at("project"), at("bin")].join(delimiter);
  for (const setting of [
    { workspace: at("project/sl-int") },
    { user: "./sl-int" },
    { user: "sl-int" },
  ]) {
    assert.equal((await locate({ ...around, setting }, root)).found?.command, at("bin/sl-int"));
  }
  assert.equal(existsSync(at("ran")), false);
});

test("only a trusted workspace chooses the Python for claims", (context) => {
  const { at, around } = sandbox(context, {});
  around.selectedPython = at("project/selected");
  const chosen = (trusted: boolean, pythonSetting = {}) =>
    claimsPython({ ...around, trusted, pythonSetting });
  const both = { user: at("mine"), workspace: "env/python" };
  assert.deepEqual([chosen(true), chosen(false)], [at("project/selected"), undefined]);
  assert.deepEqual(
    [chosen(true, both), chosen(false, both)],
    [at("project/env/python"), at("mine")],
  );
});

test("each failure names the place and the cause", async (context) => {
  const { root, at, around } = sandbox(context, {
    python: "echo No module named slint_server >&2; exit 1",
    "bin/sl-int": "echo hello",
  });
  around.setting = { user: at("missing") };
  around.selectedPython = at("python");
  assert.deepEqual((await locate(around, root)).failures.map(describe), [
    `the setting sl-int.server.path (${at("missing")}: there is no such program)`,
    `the selected Python environment (${at("python")}: No module named slint_server)`,
    `PATH (${at("bin/sl-int")}: it is some other program)`,
    "the extension's own copy (none)",
  ]);
});
