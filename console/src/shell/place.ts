// The active scope, and what the caller can hope to do there. That shapes menus; the server judges.
import { createContext } from "react";

import type { Query } from "../api/client";
import type { OwnScope } from "../api/types";
import type { Catalog, EntityType } from "../model/catalog";
import { nameOf, ROOT, typeOf } from "../model/refs";
import { useProvided, type Me } from "./session";

export const UNASSIGNED = "unassigned";

export interface Place {
  /** As in the address: a scope's ref, or UNASSIGNED. */
  key: string;
  /** The root, for all scopes together and for what is unassigned. */
  ref: string;
  name: string;
  scope: OwnScope;
  /** Narrows a list of entities to it. */
  filter: Query;
  /** An action on the scope itself. */
  can: (action: string) => boolean;
  /** The same, or for all scopes together an action on any of them. */
  canSomewhere: (action: string) => boolean;
  /** An action on something of the type in it. */
  may: (type: string, action: string) => boolean;
}

export const PlaceContext = createContext<Place | null>(null);

export function usePlace(): Place {
  return useProvided(PlaceContext);
}

export function actionsIn(within: OwnScope["within"] | undefined, type: string): string[] {
  return within && Object.hasOwn(within, type) ? (within[type] ?? []) : [];
}

export function scopePlace(scope: OwnScope): Place {
  const can = (action: string) => scope.actions.includes(action);
  return {
    key: scope.id,
    ref: scope.id,
    name: nameOf(scope),
    scope,
    filter: { within: scope.id },
    can,
    canSomewhere: can,
    may: (type, action) => actionsIn(scope.within, type).includes(action),
  };
}

export function everywhere(me: Me, catalog: Catalog): Place {
  const base = scopePlace(me.platform);
  // Everyone may read their own account, which is no reason for a tab of people.
  const may = (type: string, action: string) =>
    actionsIn(me.anywhere, type).includes(action) || (action === "create" && base.may(type, action));
  return {
    ...base,
    name: catalog.shownFor("platform", "everywhere") ?? "Everything",
    filter: {},
    canSomewhere: (action) => base.can(action) || catalog.scopes.some((type) => may(type.name, action)),
    may,
  };
}

/** What stands directly under the platform for want of a scope. Nothing unless the caller runs such things. */
export function unassigned(me: Me, catalog: Catalog): Place | undefined {
  const base = scopePlace(me.platform);
  if (!catalog.types.some((type) => type.isUnassigned(ROOT) && base.may(type.name, "move"))) return undefined;
  return { ...everywhere(me, catalog), key: UNASSIGNED, name: "Unassigned", filter: { direct: true } };
}

/** `rights` are those at the platform, in the admin area's own context. */
export function adminPlace(rights: OwnScope): Place {
  return { ...scopePlace(rights), filter: {} };
}

/** Where a new entity of the type goes, if that is plain. */
export function homeFor(type: EntityType, place: Place): string | undefined {
  if (!type.isPlaced) return ROOT;
  const candidates = [place.ref, place.scope.parent ?? ROOT];
  return candidates.find(
    (ref) =>
      type.parents.includes(typeOf(ref)) &&
      (ref !== ROOT || (place.ref === ROOT && actionsIn(place.scope.within, type.name).includes("create"))),
  );
}
