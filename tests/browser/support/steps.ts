// What a person does on many screens.
import { expect, type Locator, type Page } from "@playwright/test";

export const PASSWORD = "plum harbour seven lanterns";

/** The topmost one. */
export function dialog(page: Page): Locator {
  return page.locator(".modal").last();
}

/** The topmost dialog if there is one, and otherwise the page. */
function front(page: Page): Locator {
  return page.locator("main, .modal").last();
}

export function button(page: Page, name: string): Locator {
  return front(page).getByRole("button", { name, exact: true });
}

export function field(page: Page, label: string): Locator {
  return front(page).getByLabel(label, { exact: true });
}

export async function fill(page: Page, values: Record<string, string>): Promise<void> {
  for (const [label, value] of Object.entries(values)) await field(page, label).fill(value);
}

export function tabs(page: Page): Locator {
  return page.getByRole("navigation", { name: "Main" }).getByRole("link");
}

export function parts(page: Page): Locator {
  return page.getByRole("navigation", { name: "Sections" }).getByRole("link");
}

export async function part(page: Page, name: string): Promise<void> {
  await parts(page).getByText(name, { exact: true }).click();
}

export async function go(page: Page, tab: string, section?: string): Promise<void> {
  await page.getByRole("navigation", { name: "Main" }).getByRole("link", { name: tab, exact: true }).click();
  if (section) await part(page, section);
}

export function row(page: Page, text: string | RegExp): Locator {
  return front(page).locator("tbody tr").filter({ hasText: text });
}

/** The names in a list of entities. */
export function names(page: Page): Locator {
  return front(page).locator("td[data-label=Name] bdi");
}

export async function follow(page: Page, name: string): Promise<void> {
  await front(page).getByRole("link", { name, exact: true }).first().click();
}

async function choose(page: Page, text: string): Promise<void> {
  await page.getByRole("textbox", { name: "Search", exact: true }).fill(text);
  await page
    .getByRole("option")
    .filter({ has: page.locator(":scope > span > span").getByText(text, { exact: true }) })
    .click();
}

export function picker(page: Page, label: string): Locator {
  return front(page)
    .getByRole("button", { name: new RegExp(`^${label} `) })
    .and(page.locator(".control"));
}

export async function pick(page: Page, label: string, text: string): Promise<void> {
  await picker(page, label).click();
  await choose(page, text);
  await expect(page.getByRole("listbox")).toBeHidden();
}

export async function pickMany(page: Page, label: string, ...texts: string[]): Promise<void> {
  await picker(page, label).click();
  for (const text of texts) await choose(page, text);
  await page.getByRole("button", { name: "Done" }).click();
}

export function switcher(page: Page): Locator {
  return page.getByRole("button", { name: /^Switch place/ });
}

export async function switchTo(page: Page, name: string): Promise<void> {
  await switcher(page).click();
  await choose(page, name);
  await expect(switcher(page)).toHaveText(name);
}

export async function command(within: Locator, name: string): Promise<void> {
  await within
    .getByRole("button", { name: /^(Actions for|More actions|Account)/ })
    .first()
    .click();
  await within.page().getByRole("menuitem", { name, exact: true }).click();
}

export async function chooseRole(page: Page, name: string): Promise<void> {
  const radio = dialog(page).getByRole("radio", { name: new RegExp(`^${name}`) });
  await expect(radio.or(picker(page, "Role"))).toBeVisible();
  await ((await radio.isVisible()) ? radio.check() : pick(page, "Role", name));
}

export function preview(page: Page): Locator {
  return dialog(page).locator("form:visible").getByRole("region", { name: "Preview" });
}

export async function review(page: Page): Promise<void> {
  await button(page, "Review").click();
  await expect(dialog(page).getByRole("heading", { name: "What this changes" })).toBeVisible();
}

export async function confirm(page: Page, name: string): Promise<void> {
  const open = await page.locator(".modal").count();
  await button(page, name).click();
  await expect(page.locator(".modal")).toHaveCount(open - 1);
}

export async function save(page: Page, name = "Save"): Promise<void> {
  await review(page);
  await confirm(page, name);
}

export async function secret(page: Page, label: string): Promise<string> {
  return page.getByRole("group", { name: label, exact: true }).locator("code").innerText();
}

/** Saves a change that creates one person, and gives their link. */
export async function saveForLink(page: Page, name = "Create"): Promise<string> {
  await review(page);
  await button(page, name).click();
  const link = await secret(page, "Activation link");
  await confirm(page, "Done");
  return link;
}

export async function signIn(page: Page, email: string, password = PASSWORD): Promise<void> {
  await fill(page, { Email: email, Password: password });
  await button(page, "Sign in").click();
}

/** On the page of an activation link. */
export async function activate(page: Page, email: string): Promise<void> {
  await page.getByLabel("New password").fill(PASSWORD);
  await button(page, "Set the password").click();
  await follow(page, "Sign in");
  await signIn(page, email);
}
