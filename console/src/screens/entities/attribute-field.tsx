import type { ReactNode } from "react";

import type { Entity, Value } from "../../api/types";
import type { Attribute, EntityType } from "../../model/catalog";
import { useCatalog } from "../../shell/session";
import { Check, TextArea, TextField } from "../../ui/fields";
import { FieldError } from "../../ui/form";
import { Picker } from "../../ui/picker";
import { useEntitySource } from "../../ui/sources";

/** By attribute, as it is typed. */
export type Drafts = Map<string, string>;

export function draftsOf(entity: Entity | undefined): Drafts {
  return new Map(
    Object.entries(entity?.attrs ?? {}).map(([name, value]) => [
      name,
      Array.isArray(value) ? value.join("\n") : String(value),
    ]),
  );
}

/** Null where it is left empty. */
export function valueOf(attribute: Attribute, draft: string | undefined): Value | null {
  const field = `attrs.${attribute.name}`;
  if (attribute.kind === "bool") return draft || attribute.required ? draft === "true" : null;
  if (!draft?.trim()) {
    if (attribute.required) throw new FieldError(field, "This is required.");
    return null;
  }
  if (attribute.kind === "list") return draft.split("\n").filter(Boolean);
  if (attribute.kind !== "number") return draft;
  const number = Number(draft);
  if (Math.abs(number) <= Number.MAX_SAFE_INTEGER) return number;
  throw new FieldError(field, "This number is too large to be kept exactly from here.");
}

interface AttributeProps {
  type: EntityType;
  attribute: Attribute;
  /** The entity's. */
  parent: string | undefined;
  drafts: Drafts;
  onChange: (drafts: Drafts) => void;
}

export function AttributeField({ type, attribute, parent, drafts, onChange }: AttributeProps): ReactNode {
  const catalog = useCatalog();
  const entities = useEntitySource();
  const value = drafts.get(attribute.name) ?? "";
  const set = (draft: string) => onChange(new Map(drafts).set(attribute.name, draft));
  const field = { name: `attrs.${attribute.name}`, label: type.labelOf(attribute.name) };
  switch (attribute.kind) {
    case "bool":
      return <Check {...field} value={value === "true"} onChange={(isOn) => set(String(isOn))} />;
    case "list":
      return <TextArea {...field} hint="One on each line." value={value} onChange={set} />;
    case "number":
      return (
        <TextField {...field} type="number" step="any" required={attribute.required} value={value} onChange={set} />
      );
    case "string":
      return (
        <TextField
          {...field}
          type={type.isPerson && attribute.name === "email" ? "email" : "text"}
          required={attribute.required}
          value={value}
          onChange={set}
        />
      );
    case "ref":
      return (
        <Picker
          {...field}
          source={entities(
            attribute.to ? [catalog.type(attribute.to)] : catalog.stored,
            attribute.same_parent ? { within: parent, direct: true } : {},
          )}
          none={attribute.required ? undefined : "None"}
          value={value ? { id: value } : undefined}
          onChange={(choice) => set(choice?.id ?? "")}
        />
      );
  }
}
