/** Remakes docs/images/workbench.png, and leaves the same scene in both themes in build/. */

import { copyFileSync, mkdirSync } from "node:fs";
import { Editor } from "../test/e2e/editor";

const SETTINGS = {
  "workbench.colorTheme": "Default Light Modern",
  "workbench.activityBar.location": "hidden",
  "breadcrumbs.enabled": false,
  "editor.lightbulb.enabled": "off",
  "editor.wordWrap": "on",
  "editor.fontSize": 13,
  "editor.scrollBeyondLastLine": false,
  "window.commandCenter": false,
  "window.title": "SL_int Workbench",
  "editor.occurrencesHighlight": "off",
};

async function main(): Promise<void> {
  const editor = await Editor.start({ "notes.txt": "" }, SETTINGS);
  try {
    await editor.install();
    await editor.page.setViewportSize({ width: 1300, height: 810 });
    await editor.command("View: Toggle Primary Side Bar Visibility");
    await editor.command("SL_int: Show Workbench");
    await editor.section("Witness").waitFor();
    await editor.goTo(14, 1);
    await editor.panel.locator("h1", { hasText: "refuted" }).waitFor();
    await editor.page.mouse.move(300, 600);
    await editor.pictures("workbench");
  } finally {
    await editor.stop();
  }
  mkdirSync("../docs/images", { recursive: true });
  copyFileSync("build/workbench-dark.png", "../docs/images/workbench.png");
}

main();
