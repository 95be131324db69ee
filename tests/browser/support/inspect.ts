// Holds a screen to axe in both themes, and to the width of a phone.
// With AMBIT_SCREENSHOTS=FOLDER, it also saves the four views.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";

import { expect, type Page } from "@playwright/test";
import type axe from "axe-core";

const AXE = readFileSync(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8");
const WIDE = { width: 1280, height: 800 };
const PHONE = { width: 375, height: 800 };

export async function settled(page: Page): Promise<void> {
  await expect(page.locator("[role=progressbar], [aria-busy=true], .awaited")).toHaveCount(0);
}

async function seriousViolations(page: Page, only?: string): Promise<string[]> {
  if (!(await page.evaluate(() => "axe" in window))) await page.evaluate(AXE);
  return page.evaluate(async (rule) => {
    const { violations } = await (window as unknown as { axe: typeof axe }).axe.run({
      resultTypes: ["violations"],
      ...(rule && { runOnly: [rule] }),
    });
    return violations
      .filter(({ impact }) => impact === "serious" || impact === "critical")
      .flatMap(({ id, nodes }) => nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary ?? ""}`));
  }, only);
}

async function save(page: Page, name: string): Promise<void> {
  const folder = process.env.AMBIT_SCREENSHOTS;
  if (folder) await page.screenshot({ path: join(folder, `${name}.png`), style: ".toasts { display: none }" });
}

export async function inspect(page: Page, name: string): Promise<void> {
  await settled(page);
  expect(await seriousViolations(page), name).toEqual([]);
  await save(page, `${name}-wide-light`);
  await page.emulateMedia({ colorScheme: "dark" });
  expect(await seriousViolations(page, "color-contrast"), `${name}, dark`).toEqual([]);
  await save(page, `${name}-wide-dark`);
  await page.setViewportSize(PHONE);
  await expect
    .poll(() => page.evaluate(() => document.documentElement.scrollWidth), name)
    .toBeLessThanOrEqual(PHONE.width);
  await save(page, `${name}-phone-dark`);
  await page.emulateMedia({ colorScheme: "light" });
  expect(await seriousViolations(page), `${name}, on a phone`).toEqual([]);
  await save(page, `${name}-phone-light`);
  await page.setViewportSize(WIDE);
}
