// Whom a rule can name. A choice's id is the JSON of those fields.
import type { Catalog } from "../../model/catalog";
import { typeOf } from "../../model/refs";
import { lower } from "../../model/words";
import { useCatalog } from "../../shell/session";
import { wildcardLabel, type Audience } from "../../ui/names";
import type { Choice, Source } from "../../ui/picker";
import { fixed, joined, useEntitySource, usePrincipalSource } from "../../ui/sources";
import { isOfferedAt, roleSource } from "../access/role-fields";

export function audienceOf({ id }: Choice): Audience {
  return JSON.parse(id) as Audience;
}

function mapped(source: Source, choicesOf: (choice: Choice) => Choice[]): Source {
  return {
    key: ["audiences", source.key],
    load: async (text) => {
      const { choices, more } = await source.load(text);
      return { choices: choices.flatMap(choicesOf), more };
    },
  };
}

function wildcards(catalog: Catalog, scope: string): Choice[] {
  const principals = catalog.principals.filter(
    ({ name }) =>
      catalog.canBeBeneath(name, typeOf(scope)) ||
      (catalog.type(name).isPerson &&
        catalog
          .type(name)
          .parents.some((parent) => catalog.canBeBeneath(typeOf(scope), parent) && parent !== "platform")),
  );
  const audiences = principals.flatMap(({ name }): Audience[] => [
    { who: `${name}:*` },
    ...catalog.groupsFor(name).flatMap((group) => [
      { who: `${name}:*`, outside: group.name },
      { who: `${group.name}:*`, only: name },
    ]),
  ]);
  return [...audiences, { who: "anyone" }].map((audience) => ({
    id: JSON.stringify(audience),
    label: wildcardLabel(audience, catalog),
  }));
}

export function useAudiences(scope: string): Source {
  const catalog = useCatalog();
  const groupTypes = catalog.types.filter(({ members }) =>
    members.some((member) => catalog.type(member).record.principal),
  );
  const ofGroup = (group: Choice): Choice[] => {
    const members = catalog
      .type(group.id)
      .members.map((name) => catalog.type(name))
      .filter((type) => type.record.principal);
    if (members.length === 1) return [{ ...group, id: JSON.stringify({ who: group.id }) }];
    return members.map((type) => ({
      ...group,
      id: JSON.stringify({ who: group.id, only: type.name }),
      label: `${type.plural} of ${group.label ?? ""}`,
    }));
  };
  return joined(
    mapped(usePrincipalSource(false), (one) => [{ ...one, id: JSON.stringify({ who: one.id }) }]),
    mapped(
      roleSource({ at: scope }, (role) => isOfferedAt(role, scope)),
      (role) => [
        {
          id: JSON.stringify({ who: scope, holding: role.id }),
          label: role.label,
          hint: `Everyone with this role in the ${lower(catalog.type(scope).label)}`,
        },
      ],
    ),
    mapped(useEntitySource()(groupTypes), ofGroup),
    fixed(wildcards(catalog, scope)),
  );
}
