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

step("the server is installed on request, and solves the example", async () => {
  await editor.install();
  await editor.see(".squiggly-error");
  await editor.see(".view-line", /fails\sfor\surl\s=/);
  await editor.see(".view-line", /count:/);
  await editor.marks("holds", "holds", "fails");
});

step("a hover gives the witness", async () => {
  await editor.goTo(6, 2);
  await editor.hover(/"\/[a-z]+"/);
});

step("the panel shows the counterexample, copies it, and moves on to another", async () => {
  await editor.goTo(14, 1);
  await editor.command("SL_int: Show Workbench");
  await editor.panel.locator("h1", { hasText: "refuted" }).waitFor();
  await editor.section("Data flow").getByText('indexOf "?" →').waitFor();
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
  const taken = trial.locator(".step.input .cell:has(.colour1.got) code");
  assert.deepEqual(await taken.allInnerTexts(), ["/", "a", "1"]);
});

step("the panel follows the cursor to a regex", async () => {
  await editor.goTo(8, 20);
  await editor.section("State diagram").locator("text", { hasText: "[a-z]" }).first().waitFor();
  assert.equal(await editor.section("State diagram").locator(".state").count(), 3);
});

step("an edit puts every result out of date", async () => {
  await editor.goTo(10, 39);
  await editor.page.keyboard.type("_");
  await editor.status("out of date");
  await editor.marks("stale", "stale", "stale");
  await editor.panel.locator("h1", { hasText: "out of date" }).waitFor();
  assert.equal(await editor.section("Witness").count(), 0);
  await editor.page.keyboard.press("Control+s");
  await editor.status("2 proved");
});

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
  await editor.section("Explanation").waitFor();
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
