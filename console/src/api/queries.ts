import { QueryClient, useQuery, type UseQueryResult } from "@tanstack/react-query";
import { createContext, useContext } from "react";

import { useEntryState } from "../shell/router";
import { get, type Query } from "./client";
import type { Page } from "./types";

export const PAGE_SIZE = 25;

// Nothing polls: that would keep an idle session alive.
export const queryClient = new QueryClient({
  defaultOptions: { queries: { retry: false, staleTime: 5000, networkMode: "always" } },
});

/** Any change can alter what any screen may show. */
export function refresh(): Promise<void> {
  return queryClient.invalidateQueries();
}

/** What the routes for entities and changes start with. */
export type Area = "" | "admin/";
export const AreaContext = createContext<Area>("");

export function useArea(): Area {
  return useContext(AreaContext);
}

export function useGet<Reply>(from: string, query: Query = {}, enabled = true): UseQueryResult<Reply> {
  return useQuery({ queryKey: [from, query], queryFn: () => get<Reply>(from, query), enabled });
}

export interface Paged<Item> {
  query: UseQueryResult<Page<Item>>;
  items: Item[];
  /** From 0. */
  number: number;
  next?: () => void;
  previous?: () => void;
}

/** One page at a time. The back button returns to the page that was open. */
export function usePages<Item>(
  key: [name: string, ...details: unknown[]],
  load: (cursor: string) => Promise<Page<Item>>,
): Paged<Item> {
  const [trail, setTrail] = useEntryState(JSON.stringify(key));
  const cursor = trail.at(-1) ?? "";
  const query = useQuery({
    queryKey: [...key, cursor],
    queryFn: () => load(cursor),
    placeholderData: (earlier) => earlier,
  });
  const after = query.isPlaceholderData ? "" : query.data?.next_cursor;
  return {
    query,
    items: query.data?.results ?? [],
    number: trail.length,
    next: after ? () => setTrail([...trail, after]) : undefined,
    previous: trail.length > 0 ? () => setTrail(trail.slice(0, -1)) : undefined,
  };
}

export function useList<Item>(from: string, query: Query = {}): Paged<Item> {
  return usePages([from, query], (cursor) => get<Page<Item>>(from, { limit: PAGE_SIZE, ...query, cursor }));
}
