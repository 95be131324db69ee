// What can be done to one entity or to many at once.
import { useState, type ReactNode } from "react";

import type { Entity } from "../../api/types";
import { ChangeDialog, ConfirmChange } from "../../changes/change-dialog";
import type { EntityType } from "../../model/catalog";
import { nameOf, ROOT } from "../../model/refs";
import { listed, lower } from "../../model/words";
import { useCatalog } from "../../shell/session";
import { Check } from "../../ui/fields";
import { FieldError, required } from "../../ui/form";
import { Picker, type Choice } from "../../ui/picker";
import { fixed, isJoinable, joined, useEntitySource } from "../../ui/sources";
import { Notice } from "../../ui/states";
import { AttributeField, valueOf, type Drafts } from "./attribute-field";

interface BulkProps {
  type: EntityType;
  entities: Entity[];
  onSaved?: () => void;
}

function subjectOf({ type, entities }: BulkProps): string {
  return entities.length === 1 && entities[0] ? nameOf(entities[0]) : type.count(entities.length);
}

export function moveVerb(type: EntityType, entities: Entity[]): string {
  return entities.every(({ parent }) => type.isUnassigned(parent ?? ROOT)) ? "Assign" : "Transfer";
}

export function ParentField({
  type,
  label,
  value,
  onChange,
}: {
  type: EntityType;
  label: string;
  value: Choice | undefined;
  onChange: (value: Choice | undefined) => void;
}): ReactNode {
  const catalog = useCatalog();
  const entities = useEntitySource();
  const root = type.parents.includes("platform")
    ? [{ id: ROOT, label: type.isUnassigned(ROOT) ? "Unassigned" : "Platform" }]
    : [];
  const others = type.parents.filter((name) => name !== "platform").map((name) => catalog.type(name));
  return (
    <Picker
      name="parent"
      label={label}
      source={joined(entities(others), fixed(root))}
      value={value?.id === ROOT ? root[0] : value}
      onChange={onChange}
    />
  );
}

export function MoveEntities(props: BulkProps): ReactNode {
  const { type, entities, onSaved } = props;
  const [parent, setParent] = useState<Choice>();
  const [drafts, setDrafts] = useState<Drafts>(new Map());
  const verb = moveVerb(type, entities);
  // What these name must stand beside the entity, so it changes with the move.
  const local = type.attributes.filter((attribute) => attribute.same_parent);
  const build = () => {
    const to = required("parent", parent, "Choose where to.").id;
    const attrs = Object.fromEntries(
      local.map((attribute) => [attribute.name, valueOf(attribute, drafts.get(attribute.name))]),
    );
    return { put: { entities: entities.map(({ id }) => ({ id, parent: to, attrs })) } };
  };
  return (
    <ChangeDialog title={`${verb} ${subjectOf(props)}`} confirm={verb} build={build} onSaved={onSaved}>
      <ParentField
        type={type}
        label="To"
        value={parent}
        onChange={(next) => {
          setParent(next);
          setDrafts(new Map());
        }}
      />
      {parent &&
        local.map((attribute) => (
          <AttributeField
            key={attribute.name}
            type={type}
            attribute={attribute}
            parent={parent.id}
            drafts={drafts}
            onChange={setDrafts}
          />
        ))}
      <p className="muted">Everything beneath goes along, and what moves leaves its groups.</p>
    </ChangeDialog>
  );
}

export function AddToGroup(props: BulkProps): ReactNode {
  const { type, entities, onSaved } = props;
  const [group, setGroup] = useState<Choice>();
  const parents = new Set(entities.map(({ parent }) => parent ?? ROOT));
  const source = useEntitySource()(
    useCatalog().groupsFor(type.name),
    { within: [...parents][0], direct: true },
    isJoinable,
  );
  const build = () => {
    const { id } = required("group", group, "Choose a group.");
    return { put: { memberships: entities.map((entity) => ({ group: id, member: entity.id })) } };
  };
  return (
    <ChangeDialog title={`Add ${subjectOf(props)} to a group`} confirm="Add" build={build} onSaved={onSaved}>
      {parents.size > 1 && (
        <Notice tone="warning">These belong to different places, so no one group can take them all.</Notice>
      )}
      <Picker
        name="group"
        label="Group"
        hint="A group and its members belong to the same place."
        source={source}
        value={group}
        onChange={setGroup}
      />
    </ChangeDialog>
  );
}

export function DeleteEntities(props: BulkProps): ReactNode {
  const { type, entities, onSaved } = props;
  const [cascade, setCascade] = useState(false);
  const beneath = useCatalog().childrenOf(type.name);
  const change = { delete: { entities: entities.map(({ id }) => id) }, cascade };
  const common = { title: `Delete ${subjectOf(props)}`, confirm: "Delete", isDanger: true, onSaved };
  const warning = (
    <p>
      Every role, rule and token that names {entities.length === 1 ? "it" : "them"} goes too. This cannot be undone.
    </p>
  );
  if (beneath.length === 0)
    return (
      <ConfirmChange {...common} change={change}>
        {warning}
      </ConfirmChange>
    );
  return (
    <ChangeDialog
      {...common}
      build={() => change}
      recap={() => warning}
      refusals={{
        has_children: new FieldError(
          "cascade",
          "It is not empty. Move what is in it, or tick “Also delete everything beneath”.",
        ),
      }}
    >
      {warning}
      <Check
        label="Also delete everything beneath"
        hint={`That may be ${listed(beneath.map(({ plural }) => lower(plural)))}.`}
        value={cascade}
        onChange={setCascade}
      />
    </ChangeDialog>
  );
}
