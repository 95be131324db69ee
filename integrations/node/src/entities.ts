import { randomUUID } from "node:crypto";
import { invalidArgument } from "./error.js";
import { isRecord } from "./json.js";
import type { Entity, Properties } from "./types/questions.js";

/**
 * A resource that is about to be created, or a row of an external type, under `parent`.
 *
 * Ambit judges a stored id at its stored place, whatever the request says. So this has an id that nobody can have
 * stored.
 */
export function unstored(type: string, parent: Entity, properties: Properties = {}): Entity {
  const place = entityOf(parent, "parent");
  return { type, id: randomUUID(), properties: { ...properties, parent: `${place.type}:${place.id}` } };
}

/** A subject who is not signed in. Only grants to `anyone` match it, since nobody can have stored its id. */
export function visitor(type: string): Entity {
  return { type, id: randomUUID() };
}

/** The entity as the server takes it. `part` names it in an error. */
export function entityOf(entity: unknown, part: string): { type: string; id: string; properties?: unknown } {
  if (typeof entity === "string") {
    const colon = entity.indexOf(":");
    if (colon > 0 && colon < entity.length - 1) return { type: entity.slice(0, colon), id: entity.slice(colon + 1) };
  } else if (isRecord(entity)) {
    const { type, id, properties } = entity;
    if (typeof type === "string" && /^[^:]+$/.test(type) && typeof id === "string" && id !== "") {
      return "properties" in entity ? { type, id, properties } : { type, id };
    }
  }
  throw invalidArgument(`The ${part} must be "type:id" or {type, id}, with text for both.`);
}
