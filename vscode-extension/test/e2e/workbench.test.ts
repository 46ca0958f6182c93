/** A new user's first minutes, in a real VS Code. Each step goes on from the one before. */

import assert from "node:assert/strict";
import { after, before, test } from "node:test";
import { Editor } from "./editor";

const ATTACK =
  "<script>alert(1)</script> ``` [x](command:workbench.action.quit) $(bug) <img src=x>";

const FILES = {
  "reassigned.slint":
    "input s: string\nt := trim(s)\nt := toUpper(t)\nprove length(t) <= length(s)\n",
  "clash.slint":
    "input s: string\nassert length(s) <= 3\nt := htmlEscape(s)\nassert length(t) > 17\n",
  "attack.slint": `input s: string\nt := slice(s, 0, 25)\nprove s != "${ATTACK}"\n`,
  "main.slint": 'import "lib.slint"\ninput s: string\nprove not contains(hide(s), "<")\n',
  "lib.slint": 'fn hide(s: string) { return replace(s, "<", "_") }\n',
  "pieces.slint": `input s: string
parts := split(s, "&")
key := group(s, /(?<key>[a-z]+)=([0-9]+)/, "key")
swapped := sub(s, /([a-z]+)=([0-9]+)/, "$1:$2")
`,
  "cleaning.py": 'def clean(text):\n    return text.replace("ab", "")\n',
  "claims.py": `from cleaning import clean


def prove_clean(text: str):
    result = clean(text)
    assert "ab" not in result


def prove_no_slash(text: str):
    name = text.replace("/", "_")
    assert "/" not in name
`,
};

let editor: Editor;
let failed = false;

before(async () => {
  editor = await Editor.start(FILES);
});
after(() => editor?.stop());

/** After a failure the later steps could only wait in vain. It leaves a picture behind. */
function step(name: string, body: () => Promise<unknown>): void {
  test(name, async (context) => {
    if (failed) return context.skip();
    await body().catch(async (error) => {
      failed = true;
      await editor.page.screenshot({ path: "build/failure.png" });
      throw error;
    });
  });
}

/** With `PICTURES` set, the scenes that deserve a look are left in build/. */
async function scene(name: string): Promise<void> {
  if (process.env.PICTURES) await editor.pictures(name);
}

step("a Python file with no claim starts nothing and asks nothing", async () => {
  await editor.open("cleaning.py");
  await editor.command("SL_int: Show Workbench");
  await editor.panel.getByText("or a Python file with claims").waitFor();
  const ours = editor.page.locator(":is(.statusbar-item, .notification-list-item):visible");
  assert.equal(await ours.filter({ hasText: "SL_int" }).count(), 0);
  await editor.command("View: Close All Editors");
});

step("the server is installed on request, and solves the example", async () => {
  await editor.install();
  await editor.see(".squiggly-error");
  await editor.see(".view-line", /fails\sfor\surl\s=/);
  await editor.see(".view-line", /count:/);
  await editor.marks("holds", "fails");
  await editor.lens(/^file:\s1\srefuted/);
});

step("values and hovers are those of the counterexample, and say so", async () => {
  await editor.line(/^input\surl.*counterexample\sto\sline\s14/).waitFor();
  await editor.line(/^clean\s:=.*=\s"script"/).waitFor();
  await editor.goTo(10, 2);
  const hover = await editor.hover('"script"');
  assert.match(await hover.innerText(), /counterexample to line 14/);
});

step("a changed setting applies at once, and so does its removal", async () => {
  const hint = editor.line(/fails\sfor/);
  editor.write(".vscode/settings.json", '{ "sl-int.inlayHints": false }');
  await hint.waitFor({ state: "detached" });
  editor.write(".vscode/settings.json", "{}");
  await hint.waitFor();
});

step("the panel shows the counterexample, copies it, and moves on to another", async () => {
  await editor.goTo(14, 1);
  await editor.command("SL_int: Show Workbench");
  await editor.panel.locator("h1", { hasText: "refuted" }).waitFor();
  await editor.section("Data flow").getByText('indexOf "?" →').waitFor();
  await editor.section("Data flow").getByText('replaceAll removed "script"').waitFor();
  await scene("counterexample");
  const value = editor.section("Witness").locator("tr.input .value");
  const first = await value.innerText();

  await editor.panel.getByRole("button", { name: "Copy url" }).press("Enter");
  assert.equal(`"${await editor.copied()}"`, first);

  await editor.panel.getByRole("button", { name: "Next witness" }).press("Enter");
  await value.filter({ hasNot: editor.panel.getByText(first, { exact: true }) }).waitFor();
});

step("a typed input is run, up to the line that stops it", async () => {
  const trial = editor.section("Try an input");
  await trial.getByRole("textbox", { name: "url" }).fill("/a1?b");
  await trial.locator(".outcome", { hasText: /assert page in.*stops/ }).waitFor();
  await editor.line(/^input\surl.*you\styped/).waitFor();
  await editor.section("Witness").getByText('"/a1?b"').waitFor();
  const taken = editor.section("Data flow").locator(".step.input .cell:has(.colour1.got) code");
  assert.deepEqual(await taken.allInnerTexts(), ["/", "a", "1"]);
});

step("the panel follows the cursor to a regex", async () => {
  await editor.goTo(8, 20);
  await editor.section("State diagram").locator("text", { hasText: "[a-z]" }).first().waitFor();
  assert.equal(await editor.section("State diagram").locator(".state").count(), 3);
});

step("another run is chosen, and stays while the cursor moves to its causes", async () => {
  await editor.panel.getByRole("button", { name: "Another run" }).click();
  await editor.page.locator(".quick-input-list .monaco-list-row", { hasText: "line 14" }).click();
  await editor.goTo(10, 1);
  await editor.heading(/refuted.*contains/);
  await editor.section("State diagram").waitFor({ state: "detached" });
  await editor.goTo(13, 1);
  await editor.heading(/proved.*length/);
});

step("a pinned counterexample stays, also when a file opens beside the panel", async () => {
  await editor.panel.getByRole("button", { name: "Pin", exact: true }).click();
  await editor.heading(/refuted.*contains/);
  await editor.see(".editor-group-container.locked");
  await editor.open("main.slint");
  await editor.status("1 refuted");
  await editor.panel.getByText("Pinned, in sanitiser.slint").waitFor();
  await editor.command("SL_int: Open Example");
  await editor.see(".tab.active", "sanitiser.slint");
});

step("while the fix is typed, no line jumps and the old counterexample stays", async () => {
  const last = editor.line(/^prove\snot\scontains/);
  const top = () => last.evaluate((line) => line.style.top);
  await editor.goTo(10, 39);
  await editor.lens(/^refuted/);
  const before = await top();
  await editor.page.keyboard.type("\\");
  await editor.status("errors");
  await editor.lens(/^file:\serrors/);
  assert.equal(await top(), before);
  await editor.panel.locator(".caption", { hasText: /old.*line 14/ }).waitFor();

  await editor.page.keyboard.press("Backspace");
  await editor.page.keyboard.type("_");
  await editor.lens(/^file:\sout\sof\sdate/);
  await editor.marks("stale", "stale");
  await editor.heading("out of date");
  assert.equal(await top(), before);
  await editor.panel.locator("fieldset:disabled .value", { hasText: '"script"' }).waitFor();
  await scene("old");

  await editor.page.keyboard.press("Control+s");
  await editor.status("2 proved");
  await editor.heading(/proved.*contains/);
});

step("explaining a proof adds no problem", async () => {
  await editor.panel.getByRole("button", { name: "Explain" }).click();
  await editor.section("Explanation").waitFor();
  assert.equal(await editor.page.locator("[class*=squiggly-]").count(), 0);
  await scene("proof");
  await editor.panel.getByRole("button", { name: "Unpin" }).click();
});

step("saving an imported file solves its importer again", async () => {
  await editor.open("main.slint");
  await editor.status("1 refuted");
  await editor.open("lib.slint");
  await editor.goTo(1, 36);
  await editor.page.keyboard.type("All");
  await editor.page.keyboard.press("Control+s");
  await editor.open("main.slint");
  await editor.status("1 proved");
});

step("the pieces of a list and the groups of a match are marked", async () => {
  await editor.open("pieces.slint");
  await editor.heading("pieces.slint");
  await editor.section("Try an input").getByRole("textbox", { name: "s" }).fill("id=42&page=7");
  await editor.section("Data flow").getByText('split [1] → "page=7"').waitFor();
  await editor.section("Data flow").getByText('group key → "id"').waitFor();
  await scene("pieces");
});

step("a reload brings back the panel, with what was typed into it", async () => {
  await editor.reload();
  await editor.heading("pieces.slint");
  const field = editor.section("Try an input").getByRole("textbox", { name: "s" });
  assert.equal(await field.inputValue(), "id=42&page=7");
});

step(
  "a Python claim is refuted, and proved once the module that it calls is repaired",
  async () => {
    await editor.open("claims.py");
    await editor.status("1 refuted, 1 proved");
    await editor.lens(/^refuted/);
    await editor.marks("fails", "holds");
    await editor.line(/clean\(text\).*result\s=\s'ab'/).waitFor();
    await editor.section("Data flow").getByText("cleaning.py:2").waitFor();
    await scene("python");
    await editor.command("Format Document");
    await editor.page.getByText("There is no formatter for 'python' files").first().waitFor();
    await editor.page.keyboard.press("Escape");

    await editor.open("cleaning.py");
    await editor.goTo(2, 32);
    await editor.page.keyboard.type("_");
    await editor.page.keyboard.press("Control+s");
    await editor.open("claims.py");
    await editor.status("2 proved");
  },
);

step("a quick fix repairs a second assignment", async () => {
  await editor.open("reassigned.slint");
  await editor.status("errors");
  await editor.goTo(3, 1);
  const fix = editor.page.locator(".action-widget .monaco-list-row", { hasText: "Rename to" });
  await editor.insist(() => editor.page.keyboard.press("Control+."), fix);
  await editor.page.keyboard.press("Enter");
  await editor.status("out of date");
  await editor.page.keyboard.press("Control+s");
  await editor.status("1 proved");
});

step("a file that is saved unsat is explained, with lines to click", async () => {
  await editor.open("clash.slint");
  await editor.status("sat");
  await editor.goTo(4, 22);
  await editor.page.keyboard.press("Backspace");
  await editor.page.keyboard.type("8");
  await editor.page.keyboard.press("Control+s");
  await editor.status("unsat");
  const lens = await editor.see(".codelens-decoration a", /unsat.*explain/);
  await editor.insist(() => lens.click(), editor.section("Explanation"));
  await editor
    .section("Explanation")
    .locator(".core", { hasText: "length(s) <= 3" })
    .getByRole("button")
    .click();
  await editor.page.locator(".line-numbers.active-line-number", { hasText: "2" }).waitFor();
  await scene("repairs");
  await editor.section("Explanation").getByRole("button", { name: "Apply" }).first().click();
  await editor.status("sat");
});

step("an attack string stays plain text", async () => {
  await editor.goTo(1, 1);
  await editor.open("attack.slint");
  await editor.status("1 refuted");
  await editor.see(".view-line", /fails\sfor\ss\s=\s"<script>/);
  await editor.goTo(3, 7);
  await editor.section("Witness").locator(".value", { hasText: ATTACK }).waitFor();
  assert.equal(await editor.panel.locator("main :is(script, img, a)").count(), 0);
  const hover = await editor.hover(ATTACK);
  assert.equal(await hover.locator("script, img, .codicon-bug, [data-href*=quit]").count(), 0);
});

step("the panel's policy refuses a script that is not its own", async () => {
  const ran = await editor.panel.locator("body").evaluate((body) => {
    const script = document.createElement("script");
    script.textContent = "document.body.dataset.ran = 'yes'";
    body.append(script);
    return body.dataset.ran;
  });
  assert.equal(ran, undefined);
});

step("a restart finds the installed server, as the log shows", async () => {
  const started = editor.page.locator(".output-view .view-line", { hasText: "Starting" });
  await editor.command("SL_int: Show Log");
  await editor.see(".output-view .view-line", /\S/);
  await editor.command("View: Clear Output");
  await started.waitFor({ state: "detached" });
  await editor.command("SL_int: Restart Server");
  await started.first().waitFor();
  await editor.status("1 refuted");
});
