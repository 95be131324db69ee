// The address is `/console/SCREEN?scope=...`. Refs go in the query, where any text is safe.
import { useMemo, useSyncExternalStore, type AnchorHTMLAttributes, type MouseEvent, type ReactNode } from "react";

export type Params = Record<string, string | undefined>;

const moves = new EventTarget();
addEventListener("popstate", () => moves.dispatchEvent(new Event("move")));

export function onMove(listener: () => void): () => void {
  moves.addEventListener("move", listener);
  return () => moves.removeEventListener("move", listener);
}

function screenOf(url: URL): string {
  const last = url.pathname.slice(url.pathname.lastIndexOf("/") + 1);
  try {
    return decodeURIComponent(last);
  } catch {
    return last;
  }
}

export function useAddress(): { screen: string; params: Params } {
  const address = useSyncExternalStore(onMove, () => location.href);
  return useMemo(() => {
    const url = new URL(address);
    return { screen: screenOf(url), params: Object.fromEntries(url.searchParams) };
  }, [address]);
}

/** It keeps the active scope, unless `params` name another. */
export function addressOf(screen: string, params: Params = {}): string {
  const scope = new URLSearchParams(location.search).get("scope") ?? undefined;
  const given = Object.entries<string | undefined>({ scope, ...params }).filter((entry): entry is [string, string] =>
    Boolean(entry[1]),
  );
  const query = new URLSearchParams(given).toString().replaceAll("%3A", ":");
  return `./${encodeURIComponent(screen)}${query ? `?${query}` : ""}`;
}

export function navigate(address: string, replace = false): void {
  if (replace) history.replaceState(null, "", address);
  else history.pushState(null, "", address);
  moves.dispatchEvent(new Event("move"));
}

/** Changes filters, which are no step for the back button. */
export function setParams(params: Params): void {
  const url = new URL(location.href);
  navigate(addressOf(screenOf(url), { ...Object.fromEntries(url.searchParams), ...params }), true);
}

const NONE: string[] = [];

/** A list that stays with this entry of the browser's history, without being in its address. */
export function useEntryState(key: string): [string[], (value: string[]) => void] {
  const read = () => history.state as Record<string, string[]> | null;
  const value = useSyncExternalStore(onMove, () => read()?.[key] ?? NONE);
  const set = (next: string[]) => {
    history.replaceState({ ...read(), [key]: next }, "");
    moves.dispatchEvent(new Event("move"));
  };
  return [value, set];
}

export function Link({ href, ...rest }: AnchorHTMLAttributes<HTMLAnchorElement> & { href: string }): ReactNode {
  const follow = (event: MouseEvent<HTMLAnchorElement>) => {
    if (event.metaKey || event.ctrlKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    rest.onClick?.(event);
    navigate(href, event.currentTarget.href === location.href);
  };
  return <a {...rest} href={href} onClick={follow} />;
}
