// Which tabs the active scope shows, from the model's presentation and the caller's rights.
import type { IconName, Tab, TabPart } from "../api/types";
import type { Catalog } from "../model/catalog";
import { ROOT, slug, typeOf } from "../model/refs";
import { humanize } from "../model/words";
import { addressOf } from "./router";
import { UNASSIGNED, type Place } from "./place";

export type Screen = NonNullable<TabPart["screen"]>;

export interface ShownPart extends TabPart {
  key: string;
  screen: Screen;
  label: string;
}

export interface ShownTab {
  key: string;
  label: string;
  icon: IconName;
  parts: ShownPart[];
  /** It is not the model's own, but one that every console has. */
  isTool: boolean;
}

const FIXED_SCREENS = ["", "admin", "assets", "entity", "notifications", "profile", "sample"];
const TOOLS: Tab[] = [
  { label: "Explorer", icon: "search", parts: [{ screen: "explorer" }] },
  { label: "Audit log", icon: "file", parts: [{ screen: "audit", label: "Audit log" }] },
  { label: "Support", icon: "key", parts: [{ screen: "support" }] },
];

function defaultTabs(catalog: Catalog): Tab[] {
  const groupsOf = (type: string) => catalog.types.filter(({ members }) => members[0] === type);
  return [
    { label: "Overview", icon: "home", parts: [{ screen: "overview" }] },
    {
      label: "Places",
      icon: "tree",
      parts: [
        { screen: "tree", label: "Hierarchy" },
        ...[...catalog.scopes, ...catalog.scopes.flatMap(({ name }) => groupsOf(name))].map(({ name }) => ({
          type: name,
        })),
      ],
    },
    ...catalog.types
      .filter((type) => !type.isScope && !type.isGroup)
      .map((type) => ({
        label: type.plural,
        icon: type.icon,
        parts: [type, ...groupsOf(type.name)].map(({ name }) => ({ type: name })),
      })),
    {
      label: "Access",
      icon: "shield",
      parts: [{ screen: "members" }, { screen: "roles" }, { screen: "rules" }, { screen: "search" }],
    },
  ];
}

function isOffered(part: ShownPart, catalog: Catalog, here: Place, all: Place): boolean {
  const type = part.type ?? "";
  const place = part.unscoped ? all : here;
  const fits = catalog.find(type) !== undefined && catalog.canBeBeneath(type, typeOf(place.ref));
  switch (part.screen) {
    case "list":
      return fits && (place.may(type, "read") || place.may(type, "create"));
    case "routing":
      return fits && place.may(type, "move");
    case "overview":
      return true;
    case "tree":
      return catalog.scopes.some(({ name }) => place.may(name, "read"));
    case "members":
      return place.key !== UNASSIGNED && place.canSomewhere("list_members");
    case "roles":
      return place.canSomewhere("manage_roles");
    case "rules":
      return place.canSomewhere("manage_rules");
    case "search":
    case "explorer":
      return place.canSomewhere("decide") || place.canSomewhere("read_audit");
    case "audit":
      return place.canSomewhere("read_audit");
    case "support":
      return place.ref !== ROOT && place.can("invite_support") && Boolean(catalog.type(place.ref).record.support_role);
  }
}

function shownPart(part: TabPart, catalog: Catalog): ShownPart {
  const screen = part.screen ?? "list";
  const label = part.label ?? (screen === "list" ? catalog.type(part.type ?? "").plural : humanize(screen));
  return { ...part, screen, label, key: slug(label) };
}

export function tabsFor(catalog: Catalog, here: Place, all: Place): ShownTab[] {
  const own = catalog.shownFor(typeOf(here.ref), "tabs") ?? defaultTabs(catalog);
  const placed = new Set(own.flatMap((tab) => tab.parts.map((part) => part.screen)));
  const taken = new Set(FIXED_SCREENS);
  return [...own, ...TOOLS.filter((tool) => !placed.has(tool.parts[0]?.screen))]
    .map((tab): ShownTab => {
      let key = slug(tab.label);
      while (taken.has(key)) key += "-tab";
      taken.add(key);
      const parts = tab.needs && !here.canSomewhere(tab.needs) ? [] : tab.parts.map((part) => shownPart(part, catalog));
      return {
        key,
        label: tab.label,
        icon: tab.icon ?? "box",
        parts: parts.filter((part) => isOffered(part, catalog, here, all)),
        isTool: TOOLS.includes(tab),
      };
    })
    .filter((tab) => tab.parts.length > 0);
}

/** Of the first part that is wanted, if any is shown. */
export function addressOfPart(
  tabs: ShownTab[],
  wanted: (part: ShownPart) => boolean,
  params: Record<string, string> = {},
): string | undefined {
  for (const tab of tabs) {
    const part = tab.parts.find(wanted);
    if (part) return addressOf(tab.key, { part: part.key, ...params });
  }
  return undefined;
}
