// A real server on a fresh store, and a browser for each person. A test fails if a browser logs an error.
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

import { test as base, expect, type Browser, type Page } from "@playwright/test";

import { ambit, ROOT, serve, type Served } from "./programs";

export { expect };

export class World {
  readonly logged: string[] = [];
  /** The statuses of refusals that the test provokes. Chromium logs each, whatever the page does. */
  readonly provoked: number[] = [];
  readonly pages: Page[] = [];

  constructor(
    private readonly browser: Browser,
    readonly data: string,
    readonly server: Served,
  ) {}

  async visitor(address = this.server.console): Promise<Page> {
    const context = await this.browser.newContext({
      locale: "en-GB",
      timezoneId: "Europe/Berlin",
      permissions: ["clipboard-read", "clipboard-write"],
    });
    const page = await context.newPage();
    this.pages.push(page);
    page.on("pageerror", (error) => this.logged.push(error.message));
    page.on("console", (message) => {
      if (message.type() === "error") this.logged.push(/status of (\d+)/.exec(message.text())?.[1] ?? message.text());
    });
    page.on("request", (request) => {
      if (!request.url().startsWith(this.server.url)) this.logged.push(`a request to ${request.url()}`);
    });
    await page.goto(address);
    return page;
  }

  /** Through their sample link. */
  async as(principal: string): Promise<Page> {
    const link = this.server.personas?.find((persona) => persona.principal === principal);
    if (!link) throw new Error(`the sample has no ${principal}`);
    const page = await this.visitor(link.url);
    await page.waitForURL(/scope=/);
    return page;
  }

  /** As the operator. */
  import(document: object): void {
    ambit(["import", "--data", this.data, "-"], JSON.stringify(document));
  }

  /** By the store itself, for someone with a second factor. */
  allows(subject: string, action: string, resource: string, ...more: string[]): boolean {
    try {
      return ambit([
        "check",
        "--data",
        this.data,
        subject,
        action,
        resource,
        "--context",
        "mfa=true",
        ...more,
      ]).startsWith("allow");
    } catch (error) {
      if ((error as { status?: number }).status === 1) return false;
      throw error;
    }
  }
}

interface Start {
  /** Only the preset's model, with no records. */
  isEmpty?: boolean;
  /** Imported after the preset. */
  document?: object;
  /** Likewise, as JSON Lines. */
  lines?: string;
}

export const test = base.extend<{ start: (preset: string, how?: Start) => Promise<World> }>({
  start: async ({ browser }, use) => {
    const folder = mkdtempSync(join(tmpdir(), "ambit-"));
    const worlds: World[] = [];
    await use(async (preset, { isEmpty, document, lines } = {}) => {
      const data = join(folder, String(worlds.length));
      ambit([
        "import",
        "--data",
        data,
        ...(isEmpty ? [join(ROOT, "presets", preset, "model.yaml")] : ["--preset", preset]),
      ]);
      const details = join(ROOT, "console", "samples", `${preset}.yaml`);
      if (!isEmpty && existsSync(details)) ambit(["import", "--data", data, details]);
      if (document) ambit(["import", "--data", data, "-"], JSON.stringify(document));
      if (lines) ambit(["import", "--data", data, "-"], lines);
      const world = new World(browser, data, await serve(data, ...(isEmpty ? [] : ["--sample-links", preset])));
      worlds.push(world);
      return world;
    });
    const logs = worlds.map((world) => ({ logged: [...world.logged], provoked: world.provoked.map(String) }));
    for (const world of worlds) {
      for (const [index, page] of world.pages.entries()) {
        if (base.info().status !== "passed")
          await page.screenshot({ path: base.info().outputPath(`browser-${index}.png`) });
        await page.context().close();
      }
      await world.server.stop();
    }
    rmSync(folder, { recursive: true });
    for (const { logged, provoked } of logs) expect(logged, "the browser's errors").toEqual(provoked);
  },
});
