// Every list, picker and tree, at a million devices against the sample. docs/performance.md has the method.
import type { Page } from "@playwright/test";

import { expect, test, type World } from "./support/fixtures";
import { settled } from "./support/inspect";
import { COMMON, DELEGATE, largeFleet } from "./support/large-fleet";
import { button, field, picker, switcher } from "./support/steps";

const ROUNDS = 5;
const MOST_MS = 1000;
const MOST_RATIO = 2;
const MOST_RECORDS = 200;
const ADMIN = "user:polar-admin";
const STAFF = "user:platform-admin";
const ROW = "tbody tr";
const OPTION = "[role=option]";

type Step = (page: Page) => Promise<void>;

interface Case {
  name: string;
  address: string;
  as?: typeof DELEGATE | typeof STAFF;
  /** Without `act`, the time is that of loading the address. */
  prepare?: Step;
  act?: Step;
  /** It is usable once this shows, with that text, and nothing is awaited. */
  shows: string;
  text?: string;
}

const press =
  (name: string): Step =>
  (page) =>
    button(page, name).click();
const open =
  (label: string): Step =>
  (page) =>
    picker(page, label).click();
const type =
  (label: string): Step =>
  (page) =>
    field(page, label).fill("needle");
const narrow: Step = (page) => page.getByRole("textbox", { name: "Search", exact: true }).fill("needle");
const list = (name: string, address: string, shows = ROW): Case => ({ name, address, shows });
const search = (name: string, address: string, label: string): Case => ({
  name,
  address,
  act: type(label),
  shows: ROW,
  text: "Needle",
});
const pickers = (name: string, address: string, act: Step, prepare?: Step): Case[] => [
  { name: `Picker of ${name}`, address, prepare, act, shows: OPTION },
  {
    name: "The same, searched",
    address,
    prepare: async (page) => {
      await prepare?.(page);
      await act(page);
      await page.locator(OPTION).first().waitFor();
    },
    act: narrow,
    shows: OPTION,
    text: "Needle",
  },
];

const CASES: Case[] = [
  list("Overview, with counts", "overview?", ".counts strong"),
  list("Devices", "devices?"),
  search("The same, searched", "devices?", "Search devices"),
  list("Device routing", "devices?part=routing"),
  list("Device groups", "devices?part=device-groups"),
  list("People", "people?"),
  search("The same, searched", "people?", "Search people"),
  { ...list("People, for an admin of single groups", "people?"), as: DELEGATE },
  { ...list("Devices, likewise", "devices?"), as: DELEGATE },
  list("User groups", "people?part=user-groups"),
  list("Members of an automatic group", "entity?ref=user_group:tenant:polar/everyone"),
  search("The same, searched", "entity?ref=user_group:tenant:polar/everyone", "Search members"),
  list("Members of the tenant", "access?"),
  search("The same, searched", "access?", "Search members"),
  list("A principal's roles", `entity?ref=${DELEGATE}&part=roles`),
  list("Roles", "access?part=roles"),
  list("Rules", "access?part=rules&scope=site:depot"),
  list("Sites", "places?part=sites"),
  list("Tree", "places?", ".tree ul a"),
  {
    name: "The same, a level down",
    address: "places?",
    act: (page) => page.locator(".tree ul [aria-expanded]").first().click(),
    shows: ".tree ul ul a",
  },
  list("Who has access to a device", "access?part=search&resource=device:freezer-1", ".summary li"),
  list("What an admin can reach", `access?part=search&by=principal&subject=${ADMIN}`, ".summary li"),
  list("Audit log", "audit-log?"),
  list("All scopes: devices", "devices?scope=platform:root"),
  list("All scopes: members", "access?scope=platform:root", `${ROW}, .empty`),
  list("All scopes: what access to telemetry covers", "data?part=telemetry&scope=platform:root"),
  list("Own roles, sessions and tokens", "profile?"),
  list("Support tokens and requests", "support?", ".empty"),
  { ...list("Admin area: counts", "admin?scope=platform:root", ".counts strong"), as: STAFF },
  { ...list("Admin area: people", "admin?type=user&scope=platform:root"), as: STAFF },
  ...pickers("scopes, the switcher", "audit-log?", (page) => switcher(page).click()),
  ...pickers("people", "access?", open("Who"), press("Add member")),
  ...pickers("resources", "explorer?", open("Resource")),
  ...pickers("parents", "devices?", open("Belongs to"), press("New device")),
  ...pickers("a group's new members", "entity?ref=user_group:trainees", open("Members"), press("Add members")),
  ...pickers("a rule's principals", "access?part=rules&scope=site:depot", open("For"), press("New rules")),
  { name: "Picker of groups", address: "people?", prepare: press("New person"), act: open("Groups"), shows: OPTION },
  { name: "Picker of roles", address: "access?", act: press("Add member"), shows: ".modal [data-field=role]" },
];

/** From the last click or keystroke, or else from the start of the page's load, to the frame in which it is usable. */
function untilUsable({ shows, text }: { shows: string; text: string }): Promise<number> {
  let start = 0;
  for (const kind of ["pointerdown", "input"]) addEventListener(kind, (event) => (start = event.timeStamp), true);
  return new Promise((resolve, reject) => {
    setTimeout(() => reject(new Error(`${shows} did not show`)), 10_000);
    const look = () => {
      const isThere = [...document.querySelectorAll(shows)].some((element) => element.textContent.includes(text));
      const isBusy = document.querySelector("[role=progressbar], [aria-busy=true], .awaited") !== null;
      // A search must have replaced what was there before it.
      const isNarrowed = !text || document.querySelectorAll(shows).length < 5;
      if (isThere && isNarrowed && !isBusy) setTimeout(() => resolve(performance.now() - start));
      else requestAnimationFrame(look);
    };
    look();
  });
}

async function time(world: World, page: Page, one: Case): Promise<number> {
  const address = world.server.console + one.address + (one.address.includes("scope=") ? "" : "&scope=tenant:polar");
  const wanted = { shows: one.shows, text: one.text ?? "" };
  await page.goto("about:blank");
  await page.goto(address, { waitUntil: "commit" });
  if (!one.act) return page.evaluate(untilUsable, wanted);
  await page.getByRole("heading", { level: 1 }).waitFor();
  await settled(page);
  await one.prepare?.(page);
  await settled(page);
  const timed = page.evaluate(untilUsable, wanted);
  await one.act(page);
  return timed;
}

function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)] ?? NaN;
}

test("every list, picker and tree at a million devices", async ({ start }) => {
  const worlds = [
    await start("fleet", { document: COMMON, lines: largeFleet() }),
    await start("fleet", { document: COMMON }),
  ];
  let mostRecords = 0;
  const sides = [];
  for (const world of worlds) {
    const pages = {
      [ADMIN]: await world.as(ADMIN),
      [DELEGATE]: await world.as(DELEGATE),
      [STAFF]: await world.as(STAFF),
    };
    for (const page of Object.values(pages)) {
      page.on("response", (response) => {
        if (!response.url().includes("/v1/")) return;
        // A reply that a navigation cut off has no body.
        void response.json().then(
          (reply: object) =>
            (mostRecords = Math.max(
              mostRecords,
              ...Object.values(reply).map((part) => (Array.isArray(part) ? part.length : 0)),
            )),
          () => undefined,
        );
      });
    }
    sides.push({ world, pages });
  }

  console.log("| Screen | At a million, ms | On the sample, ms | Ratio |\n|---|---|---|---|");
  for (const one of CASES.filter(({ name }) => new RegExp(process.env.AMBIT_BENCH_ONLY ?? "").test(name))) {
    const times: number[][] = [[], []];
    for (let round = 0; round < ROUNDS; ++round) {
      for (const [side, { world, pages }] of sides.entries())
        times[side]?.push(await time(world, pages[one.as ?? ADMIN], one));
    }
    const [large = NaN, sample = NaN] = times.map(median);
    const holds = large <= MOST_MS && large <= MOST_RATIO * sample;
    console.log(
      `| ${one.name} | ${large.toFixed(0)} | ${sample.toFixed(0)} | ${(large / sample).toFixed(2)}${holds ? "" : ": MISSED"} |`,
    );
    expect.soft(holds, one.name).toBe(true);
  }
  console.log(`\nThe longest list in any reply had ${mostRecords} records.`);
  expect(mostRecords).toBeLessThanOrEqual(MOST_RECORDS);
});
