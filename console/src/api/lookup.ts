// Entities and roles by name. All that one render asks for goes in one request.
import { useQuery, type UseQueryResult } from "@tanstack/react-query";

import { useCatalog } from "../shell/session";
import { get, path, send } from "./client";
import { useArea, type Area } from "./queries";
import type { LookedUp, Role } from "./types";

const BATCH = 1000;

interface Batch {
  refs: string[];
  found: Promise<LookedUp[]>;
}

const gathering = new Map<Area, Batch>();

function startBatch(area: Area): Batch {
  const refs: string[] = [];
  const found = new Promise((resolve) => setTimeout(resolve)).then(async () => {
    if (gathering.get(area)?.refs === refs) gathering.delete(area);
    return (await send<{ results: LookedUp[] }>("POST", `${area}lookup`, { refs })).results;
  });
  gathering.set(area, { refs, found });
  return { refs, found };
}

export async function lookUp(area: Area, ref: string): Promise<LookedUp | null> {
  const open = gathering.get(area);
  const batch = open && open.refs.length < BATCH ? open : startBatch(area);
  batch.refs.push(ref);
  return (await batch.found).find((one) => one.id === ref) ?? null;
}

/** Its data is null where the entity is hidden or absent. */
export function useEntity(ref: string | undefined): UseQueryResult<LookedUp | null> {
  const area = useArea();
  return useQuery({ queryKey: ["lookup", area, ref], queryFn: () => lookUp(area, ref ?? ""), enabled: Boolean(ref) });
}

export function roleQuery(key: string): { queryKey: string[]; queryFn: () => Promise<Role> } {
  return { queryKey: ["role", key], queryFn: () => get<Role>(path`roles/${key}`) };
}

/** A built-in role, or a custom one once it has loaded. */
export function useRole(key: string | undefined): Role | undefined {
  const builtIn = useCatalog().roles.get(key ?? "");
  const custom = useQuery({ ...roleQuery(key ?? ""), enabled: Boolean(key) && !builtIn });
  return builtIn ?? custom.data;
}
