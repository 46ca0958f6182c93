/** Works VS Code as a user does. Each action waits until its effect shows. */

import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { type Browser, chromium, type Locator, type Page } from "playwright-core";
import { type CodeServer, startCodeServer, which } from "./codeServer";

/** Milliseconds after which a test that would hang fails. No test that passes waits for them. */
const PATIENCE = 180_000;
const INSTALLING = 900_000;
const ATTEMPT = 5_000;

const OFFLINE = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--disable-quic",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
];

export class Editor {
  private constructor(
    readonly page: Page,
    private readonly browser: Browser,
    private readonly server: CodeServer,
  ) {}

  static async start(files: Record<string, string>, settings: object = {}): Promise<Editor> {
    const server = await startCodeServer(files, settings);
    const browser = await chromium.launch({ executablePath: which("chromium"), args: OFFLINE });
    const page = await browser.newPage({
      viewport: { width: 1320, height: 860 },
      permissions: ["clipboard-read", "clipboard-write"],
    });
    page.setDefaultTimeout(PATIENCE);
    await page.goto(`${server.address}/?folder=${encodeURIComponent(server.folder)}`);
    await page.locator(".explorer-folders-view .monaco-list-row").first().waitFor();
    return new Editor(page, browser, server);
  }

  async stop(): Promise<void> {
    await this.browser.close();
    await this.server.stop();
  }

  /** Changes a file of the workspace behind the editor's back. */
  write(file: string, text: string): void {
    const path = join(this.server.folder, file);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  }

  /** Leaves the scene in build/, in the present theme and in the other. */
  async pictures(name: string): Promise<void> {
    for (const _ of [1, 2]) {
      const isDark = (await this.page.locator(".monaco-workbench.vs-dark").count()) > 0;
      await this.panel.locator(isDark ? "body.vscode-dark" : "body.vscode-light").waitFor();
      await this.page.screenshot({ path: `build/${name}-${isDark ? "dark" : "light"}.png` });
      await this.command("Preferences: Toggle between Light/Dark Themes");
      await this.see(isDark ? ".monaco-workbench.vs" : ".monaco-workbench.vs-dark");
    }
  }

  /** The line of an editor with this text, in which spaces are no-break ones. */
  line(text: RegExp): Locator {
    return this.page.locator(".editor-instance .view-line", { hasText: text }).first();
  }

  lens(text: RegExp): Promise<Locator> {
    return this.see(".codelens-decoration a", text);
  }

  heading(text: string | RegExp): Promise<void> {
    return this.panel.locator("h1", { hasText: text }).waitFor();
  }

  async reload(): Promise<void> {
    await Promise.all([this.page.waitForEvent("load"), this.command("Developer: Reload Window")]);
  }

  get panel() {
    return this.page.frameLocator("iframe.webview.ready").frameLocator("#active-frame");
  }

  section(title: string): Locator {
    return this.panel.getByRole("region", { name: title });
  }

  /** The first element that matches, once there is one. */
  async see(selector: string, hasText?: string | RegExp): Promise<Locator> {
    const found = this.page.locator(selector, { hasText }).first();
    await found.waitFor({ state: "attached" });
    return found;
  }

  status(words: string): Promise<Locator> {
    return this.see(".statusbar-item", `SL_int: ${words}`);
  }

  /** Waits until the gutter has just these marks, from the top down. */
  async marks(...tones: string[]): Promise<void> {
    await this.page.waitForFunction((wanted) => {
      const icons = [...document.querySelectorAll<HTMLElement>(".glyph-margin-widgets .cgmr")];
      icons.sort((a, b) => a.offsetTop - b.offsetTop);
      const names = icons.flatMap(
        (icon) =>
          /(\w+)\.svg/.exec(decodeURIComponent(getComputedStyle(icon).backgroundImage))?.[1] ?? [],
      );
      return names.join() === wanted;
    }, tones.join());
  }

  /** The clipboard's text, once it has any. */
  async copied(): Promise<string> {
    for (const end = Date.now() + PATIENCE; Date.now() < end; ) {
      const text = await this.page.evaluate(() => navigator.clipboard.readText());
      if (text) return text;
    }
    throw new Error("nothing was copied");
  }

  /** For a widget that lists what there is when it opens, or that closes when the focus moves. */
  async insist(action: () => Promise<unknown>, effect: Locator): Promise<Locator> {
    for (let attempt = 1; ; attempt++) {
      try {
        await action();
        await effect.waitFor({ timeout: ATTEMPT });
        return effect;
      } catch (error) {
        if (attempt * ATTEMPT >= PATIENCE) throw error;
        await this.page.keyboard.press("Escape");
      }
    }
  }

  private async pick(typed: string, label: string): Promise<void> {
    const input = this.page.locator(".quick-input-widget input[type=text]");
    const row = this.page
      .locator(".quick-input-list .monaco-list-row.focused:visible", { hasText: label })
      .first();
    const search = async () => {
      await this.page.keyboard.press("F1");
      await input.fill(typed, { timeout: ATTEMPT });
    };
    await this.insist(search, row);
    await this.page.keyboard.press("Enter");
  }

  command(title: string): Promise<void> {
    return this.pick(`>${title}`, title);
  }

  async open(file: string): Promise<void> {
    await this.page
      .locator(".explorer-folders-view .monaco-list-row", { hasText: file })
      .dblclick();
    await this.see(".editor-group-container.active .tab.active", file);
  }

  async goTo(line: number, column: number): Promise<void> {
    await this.page.locator(".editor-group-container .tab.active").first().click();
    await this.pick(`:${line}:${column}`, `line ${line}`);
    await this.see(".statusbar-item", `Ln ${line}, Col ${column}`);
  }

  hover(text: string | RegExp): Promise<Locator> {
    const has = this.page.locator(".monaco-tokenized-source", { hasText: text });
    const hover = this.page.locator(".monaco-hover:visible", { has });
    return this.insist(() => this.command("Show or Focus Hover"), hover);
  }

  /** Opens the example, and accepts the offer to install the server. */
  async install(): Promise<void> {
    await this.command("SL_int: Open Example");
    await this.status("not running");
    await this.command("Notifications: Show Notifications");
    await this.page
      .locator(".notifications-center")
      .getByRole("button", { name: "Install", exact: true })
      .click();
    await this.see(".notification-list-item", "Installing the SL_int server");
    const solved = this.page.locator(".statusbar-item", { hasText: "SL_int: 1 refuted" });
    const failure = this.page.locator(".notification-list-item:has(.codicon-error)", {
      hasText: "SL_int",
    });
    await solved.or(failure).first().waitFor({ timeout: INSTALLING });
    if (await failure.count()) throw new Error(await failure.first().innerText());
    await this.command("Notifications: Clear All Notifications");
  }
}
