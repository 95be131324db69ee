import type { ReactNode } from "react";

import type { Entity } from "../../api/types";
import type { EntityType } from "../../model/catalog";
import { idOf, ROOT } from "../../model/refs";
import { useCatalog } from "../../shell/session";
import { Joined, Name, Time } from "../../ui/names";
import { Facts } from "../../ui/page";
import { Badge } from "../../ui/states";

const NOTHING = <span className="muted">–</span>;

export function FieldValue({ entity, type, field }: { entity: Entity; type: EntityType; field: string }): ReactNode {
  const parent = entity.parent ?? ROOT;
  if (field === "id") return <code>{idOf(entity.id)}</code>;
  if (field === "parent") {
    if (!type.isUnassigned(parent)) return <Name of={parent} />;
    return (
      <span className="row">
        <Badge tone="warning">Unassigned</Badge> {parent !== ROOT && <Name of={parent} />}
      </span>
    );
  }
  if (field === "created_by") return entity.created_by ? <Name of={entity.created_by} /> : NOTHING;
  if (field === "groups")
    return entity.groups ? (
      <Joined>
        {entity.groups.map((group) => (
          <Name key={group} of={group} />
        ))}
      </Joined>
    ) : (
      NOTHING
    );
  const value = new Map(Object.entries(entity.attrs ?? {})).get(field);
  if (value === undefined) return NOTHING;
  if (typeof value === "boolean") return value ? "Yes" : "No";
  const text = Array.isArray(value) ? value.join(", ") : String(value);
  if (type.attribute(field)?.kind === "ref") return <Name of={text} />;
  switch (type.shown.formats?.[field]) {
    case "badge":
      return <Badge>{text}</Badge>;
    case "code":
      return <code>{text}</code>;
    case "time":
      return <Time of={text} />;
    case undefined:
      return text;
  }
}

export function EntityFacts({ entity }: { entity: Entity }): ReactNode {
  const catalog = useCatalog();
  const type = catalog.type(entity.id);
  const fields = [
    ...type.attributes.map(({ name }) => name),
    ...(type.isPlaced ? ["parent"] : []),
    ...(catalog.groupsFor(type.name).length > 0 ? ["groups"] : []),
    ...(entity.created_by ? ["created_by"] : []),
    "id",
  ];
  return (
    <Facts
      facts={fields.map((field) => [
        type.labelOf(field),
        <FieldValue key={field} entity={entity} type={type} field={field} />,
      ])}
    />
  );
}
