import { everywhere, usePlace } from "./place";
import { useCatalog, useMe } from "./session";
import { tabsFor, type ShownTab } from "./tabs";

export function useTabs(): ShownTab[] {
  const catalog = useCatalog();
  return tabsFor(catalog, usePlace(), everywhere(useMe(), catalog));
}
