// Where pickers get their choices.
import { get, path, type Query } from "../api/client";
import { useArea } from "../api/queries";
import type { Entity, Member, Page } from "../api/types";
import type { EntityType } from "../model/catalog";
import { nameOf, ROOT } from "../model/refs";
import { usePlace } from "../shell/place";
import { useCatalog } from "../shell/session";
import { Name } from "./names";
import { hasText, type Choice, type Source } from "./picker";

const CHOICES = 24;
const FEWEST_OF_A_TYPE = 6;

export function fixed(choices: Choice[]): Source {
  return {
    key: choices.map(({ id }) => id),
    load: (text) => Promise.resolve({ choices: choices.filter(hasText(text)), more: false }),
  };
}

/** Each choice once, in the order of the sources. */
export function joined(...sources: Source[]): Source {
  return {
    key: sources.map(({ key }) => key),
    load: async (text) => {
      const all = await Promise.all(sources.map((source) => source.load(text)));
      const choices = all.flatMap((one) => one.choices);
      return {
        choices: choices.filter((choice, index) => choices.findIndex(({ id }) => id === choice.id) === index),
        more: all.some(({ more }) => more),
      };
    },
  };
}

function choiceOf(entity: Entity, type: EntityType): Choice {
  const email = entity.attrs?.email;
  const where = entity.parent && entity.parent !== ROOT && (
    <>
      {" "}
      in <Name of={entity.parent} plain />
    </>
  );
  return {
    id: entity.id,
    label: nameOf(entity),
    hint:
      typeof email === "string" ? (
        email
      ) : (
        <>
          {type.label}
          {where}
        </>
      ),
  };
}

/** Those that the caller may read. `keep` may thin out each page. */
export type EntitySource = (types: EntityType[], filter?: Query, keep?: (entity: Entity) => boolean) => Source;

export function useEntitySource(): EntitySource {
  const from = `${useArea()}entities`;
  return (types, filter = {}, keep) => {
    const limit = Math.max(FEWEST_OF_A_TYPE, Math.floor(CHOICES / types.length));
    const ofType = (type: EntityType): Source => ({
      key: [from, type.name, filter, limit, keep?.name],
      load: async (matching) => {
        if (type.name === "platform") return fixed([{ id: ROOT, label: "Platform" }]).load(matching);
        const page = await get<Page<Entity>>(from, { ...filter, type: type.name, matching, limit });
        const kept = keep ? page.results.filter(keep) : page.results;
        return { choices: kept.map((entity) => choiceOf(entity, type)), more: page.next_cursor !== "" };
      },
    });
    return joined(...types.map(ofType));
  };
}

/** A group that is not automatic. */
export function isJoinable(group: Entity): boolean {
  return !group.auto;
}

/** Someone may be named by their email without being readable. */
export const BY_EMAIL: Source = {
  key: ["email"],
  load: (text) =>
    Promise.resolve({
      choices: /^\S+@\S+\.\S+$/.test(text) ? [{ id: text, label: text, hint: "Whoever has this email" }] : [],
      more: false,
    }),
};

/** Readable principals, and the active scope's members. Devices and the like come only once something is typed. */
export function usePrincipalSource(withGroups: boolean): Source {
  const catalog = useCatalog();
  const place = usePlace();
  const entities = useEntitySource();
  const people = catalog.principals.filter((type) => type.isPerson);
  const groups = catalog.types.filter(({ members }) => members.some((member) => catalog.type(member).isPerson));
  const others = entities(catalog.principals.filter((type) => !type.isPerson));
  const members: Source = {
    key: ["members", place.ref, withGroups],
    load: async (matching) => {
      if (!place.can("list_members")) return { choices: [], more: false };
      const page = await get<Page<Member>>(path`scopes/${place.ref}/members`, { matching, limit: FEWEST_OF_A_TYPE });
      const choices = page.results
        .filter(({ member }) => catalog.type(member).record.principal && !member.endsWith(":*"))
        .map(({ member, name, email }) => ({ id: member, label: nameOf({ id: member, name }), hint: email }));
      return { choices, more: page.next_cursor !== "" };
    },
  };
  return joined(entities(withGroups ? [...people, ...groups] : people), members, {
    key: others.key,
    load: (text) => (text || people.length === 0 ? others.load(text) : Promise.resolve({ choices: [], more: false })),
  });
}
