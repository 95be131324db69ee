import { useState, type ReactNode } from "react";

import { lookUp } from "../../api/lookup";
import { useArea } from "../../api/queries";
import type { Change, Entity, EntityFields, Outcome } from "../../api/types";
import { ChangeDialog } from "../../changes/change-dialog";
import type { EntityType } from "../../model/catalog";
import { idFrom, nameOf, randomEnd, ROOT } from "../../model/refs";
import { lower } from "../../model/words";
import { homeFor, usePlace } from "../../shell/place";
import { isStaff, useCatalog, useMe } from "../../shell/session";
import { Check, TextField } from "../../ui/fields";
import { FieldError, required } from "../../ui/form";
import { MultiPicker, type Choice } from "../../ui/picker";
import { isJoinable, useEntitySource } from "../../ui/sources";
import { grantFrom, NO_TERMS, RoleFields } from "../access/role-fields";
import { AppointeeFields, appointment, NO_APPOINTEE } from "../support/appointee";
import { AttributeField, draftsOf, valueOf, type Drafts } from "./attribute-field";
import { ParentField } from "./bulk";

/** The fields that new and stored entities share. `changed` gives the attributes that differ from those stored. */
function useDetails(type: EntityType, parent: string | undefined, stored?: Entity) {
  const catalog = useCatalog();
  const place = usePlace();
  const me = useMe();
  const entities = useEntitySource();
  const original = draftsOf(stored);
  const [drafts, setDrafts] = useState<Drafts>(original);
  const [groups, setGroups] = useState<Choice[]>(stored?.groups?.map((id) => ({ id })) ?? []);
  const attributes = type.attributes.filter(
    ({ name, protected: isProtected, required: isRequired }) =>
      Boolean(isRequired) || (!type.shown.supplied?.includes(name) && (!isProtected || isStaff(me))),
  );
  const groupTypes = catalog.groupsFor(type.name).filter(({ name }) => place.may(name, "read"));
  const changed = () =>
    Object.fromEntries(
      attributes
        .filter(({ name }) => !stored || drafts.get(name) !== original.get(name))
        .map((attribute) => [attribute.name, valueOf(attribute, drafts.get(attribute.name))] as const)
        .filter(([, value]) => stored !== undefined || value !== null),
    );
  const fields = (
    <>
      {attributes.map((attribute) => (
        <AttributeField
          key={attribute.name}
          type={type}
          attribute={attribute}
          parent={parent}
          drafts={drafts}
          onChange={setDrafts}
        />
      ))}
      {groupTypes.length > 0 && parent && (
        <MultiPicker
          name="groups"
          label="Groups"
          source={entities(groupTypes, { within: parent, direct: true }, isJoinable)}
          value={groups}
          onChange={setGroups}
        />
      )}
    </>
  );
  return { fields, changed, groups: groups.map(({ id }) => id), leaveGroups: () => setGroups([]) };
}

interface NewProps {
  type: EntityType;
  parent?: string;
  /** Also asks for a role there. */
  roleAt?: string;
  onSaved?: (outcome: Outcome) => void;
}

export function NewEntity({ type, parent: given, roleAt, onSaved }: NewProps): ReactNode {
  const catalog = useCatalog();
  const area = useArea();
  const home = homeFor(type, usePlace());
  const start = given ?? home;
  const [name, setName] = useState("");
  const [ownId, setOwnId] = useState("");
  const [end] = useState(randomEnd);
  const [parent, setParent] = useState<Choice | undefined>(start ? { id: start } : undefined);
  const [isAutomatic, setAutomatic] = useState(false);
  const [terms, setTerms] = useState(NO_TERMS);
  const [appointee, setAppointee] = useState(NO_APPOINTEE);
  const details = useDetails(type, parent?.id);
  const id = ownId || idFrom(name, end);
  const appoints =
    type.record.sealed && type.record.admin_role !== undefined && catalog.personFor(type.name) !== undefined;

  const build = async (): Promise<Change> => {
    const ref = `${type.name}:${id}`;
    // A change would update the one that exists.
    if (ownId && (await lookUp(area, ref)))
      throw new FieldError("id", `There is a ${lower(type.label)} with this ID already.`);
    const entity: EntityFields = {
      id: ref,
      name: name.trim(),
      parent: required("parent", parent, "Choose where it belongs.").id,
      attrs: details.changed(),
      groups: details.groups,
      auto: isAutomatic || undefined,
    };
    const first = appoints ? appointment(catalog, ref, appointee, true) : {};
    const grants = roleAt ? [grantFrom(terms, ref, roleAt)] : first.grants;
    return { put: { entities: [entity, ...(first.entities ?? [])], grants } };
  };

  return (
    <ChangeDialog title={`New ${lower(type.label)}`} confirm="Create" build={build} onSaved={onSaved}>
      <TextField name="name" label="Name" required autoFocus value={name} onChange={setName} />
      {!given && type.isPlaced && (
        <ParentField
          type={type}
          label={type.labelOf("parent")}
          value={parent}
          onChange={(next) => {
            setParent(next);
            details.leaveGroups();
          }}
        />
      )}
      {details.fields}
      {type.isGroup && (
        <Check
          label="Automatic"
          hint="It holds everything of its kind in the same place. This cannot be changed later."
          value={isAutomatic}
          onChange={setAutomatic}
        />
      )}
      {roleAt && <RoleFields at={roleAt} value={terms} onChange={setTerms} />}
      <TextField
        name="id"
        label="ID"
        hint="How other systems name it. It cannot be changed later."
        placeholder={id}
        value={ownId}
        onChange={setOwnId}
      />
      {appoints && (
        <>
          <h3>Its first administrator</h3>
          <p className="muted">The platform cannot reach into a {lower(type.label)}, so it needs someone of its own.</p>
          <AppointeeFields value={appointee} onChange={setAppointee} />
        </>
      )}
    </ChangeDialog>
  );
}

export function EditEntity({ entity }: { entity: Entity }): ReactNode {
  const type = useCatalog().type(entity.id);
  const [name, setName] = useState(entity.name ?? "");
  const details = useDetails(type, entity.parent ?? ROOT, entity);
  // Only what was edited is sent, so that it undoes nobody else's work.
  const build = (): Change => {
    const before = entity.groups ?? [];
    const memberships = (groups: string[], others: string[]) =>
      groups.filter((group) => !others.includes(group)).map((group) => ({ group, member: entity.id }));
    const renamed = name === (entity.name ?? "") ? undefined : name.trim() || null;
    return {
      put: {
        entities: [{ id: entity.id, name: renamed, attrs: details.changed() }],
        memberships: memberships(details.groups, before),
      },
      delete: { memberships: memberships(before, details.groups) },
    };
  };
  return (
    <ChangeDialog
      title={`Edit ${nameOf(entity)}`}
      isMinor={String(details.groups.toSorted()) === String(entity.groups?.toSorted() ?? [])}
      build={build}
    >
      <TextField name="name" label="Name" autoFocus value={name} onChange={setName} />
      {details.fields}
    </ChangeDialog>
  );
}
