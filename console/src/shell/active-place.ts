// Settles the active scope: the one in the address, or else the remembered one, or else the first.
import { useQuery, type UseQueryResult } from "@tanstack/react-query";

import { ApiError, get, path } from "../api/client";
import type { OwnScope, Page } from "../api/types";
import type { Catalog } from "../model/catalog";
import { ROOT } from "../model/refs";
import { everywhere, scopePlace, unassigned, UNASSIGNED, type Place } from "./place";
import { recall } from "./preferences";
import { useAddress } from "./router";
import type { Me } from "./session";

const FIRST_SCOPES = 20;

/** Null where the caller has nothing there. */
async function findScope(ref: string): Promise<OwnScope | null> {
  try {
    return await get<OwnScope>(path`me/scopes/${ref}`);
  } catch (error) {
    if (error instanceof ApiError && [400, 403].includes(error.status)) return null;
    throw error;
  }
}

async function firstKey(me: Me, catalog: Catalog): Promise<string> {
  const remembered = recall(`scope.${me.principal}`);
  if (remembered === ROOT || (remembered === UNASSIGNED && unassigned(me, catalog))) return remembered;
  if (remembered && (await findScope(remembered))) return remembered;
  const home = me.memberships?.find(({ at }) => at !== ROOT && catalog.type(at).isScope);
  if (home) return home.at;
  const { results } = await get<Page<OwnScope>>("me/scopes", { limit: FIRST_SCOPES });
  return results.find((scope) => !scope.suspended && Object.keys(scope.within).length > 0)?.id ?? ROOT;
}

export interface Settling {
  key?: string;
  /** Null if the address names a scope that the caller lacks. */
  place?: Place | null;
  query: UseQueryResult;
}

export function useActivePlace(me: Me, catalog: Catalog): Settling {
  const named = useAddress().params.scope;
  const first = useQuery({
    queryKey: ["first scope"],
    queryFn: () => firstKey(me, catalog),
    enabled: !named,
    gcTime: 0,
  });
  const key = named ?? (first.isFetching ? undefined : first.data);
  const isScope = key !== undefined && key !== ROOT && key !== UNASSIGNED;
  const scope = useQuery({ queryKey: ["scope", key], queryFn: () => findScope(key ?? ""), enabled: isScope });
  if (key === undefined) return { query: first };
  if (key === ROOT) return { key, place: everywhere(me, catalog), query: scope };
  if (key === UNASSIGNED) return { key, place: unassigned(me, catalog) ?? null, query: scope };
  return { key, place: scope.data && scopePlace(scope.data), query: scope };
}
