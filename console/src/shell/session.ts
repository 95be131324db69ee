import { createContext, useContext, type Context } from "react";

import { send } from "../api/client";
import type { Caller, OwnScope } from "../api/types";
import type { Catalog } from "../model/catalog";

/** A caller whose sign-in is complete. */
export type Me = Caller & { platform: OwnScope };

export const MeContext = createContext<Me | null>(null);
export const CatalogContext = createContext<Catalog | null>(null);

export function useProvided<Value>(context: Context<Value | null>): Value {
  const value = useContext(context);
  if (value === null) throw new Error("a screen stands outside its provider");
  return value;
}

export function useMe(): Me {
  return useProvided(MeContext);
}

export function useCatalog(): Catalog {
  return useProvided(CatalogContext);
}

export function isStaff(me: Me): boolean {
  return me.platform.actions.includes("administer");
}

/** It loads the page anew, so that nothing of this person stays in memory. */
export async function signOut(): Promise<void> {
  await send("POST", "sign-out").catch((error: unknown) => {
    if (!(error instanceof Error && "status" in error && error.status === 401)) throw error;
  });
  location.assign("./");
}
