// The administrator whom staff appoint in a sealed scope: when they create it, or in an emergency.
import { useState, type ReactNode } from "react";

import type { Change } from "../../api/types";
import { ChangeDialog } from "../../changes/change-dialog";
import type { Catalog } from "../../model/catalog";
import { idFrom, idOf, randomEnd, typeOf } from "../../model/refs";
import { AreaContext } from "../../api/queries";
import { useCatalog } from "../../shell/session";
import { TextField } from "../../ui/fields";
import { Picker, type Choice } from "../../ui/picker";
import { useEntitySource } from "../../ui/sources";

export interface Appointee {
  name: string;
  email: string;
}

export const NO_APPOINTEE: Appointee = { name: "", email: "" };

/** A new scope's administrator joins the group that its `on_create` gives the role, if there is one. */
export function appointment(
  catalog: Catalog,
  scope: string,
  { name, email }: Appointee,
  isNew: boolean,
): NonNullable<Change["put"]> {
  const { admin_role: role = "", on_create: defaults } = catalog.type(scope).record;
  const person = {
    id: `${catalog.personFor(typeOf(scope))?.name ?? ""}:${idFrom(name, randomEnd())}`,
    parent: scope,
    name,
    attrs: { email },
  };
  const group = defaults?.grants?.find((grant) => grant.role === role && grant.at === "$self")?.to;
  if (!isNew || typeof group !== "string" || !catalog.type(group).isGroup)
    return { entities: [person], grants: [{ to: person.id, role, at: scope }] };
  return {
    entities: [
      { ...person, groups: [group.replace(/\$(self|id)/g, (word) => (word === "$id" ? idOf(scope) : scope))] },
    ],
  };
}

export function AppointeeFields({
  value,
  onChange,
}: {
  value: Appointee;
  onChange: (value: Appointee) => void;
}): ReactNode {
  return (
    <>
      <TextField
        name="entities[1].name"
        label="Administrator's name"
        required
        value={value.name}
        onChange={(name) => onChange({ ...value, name })}
      />
      <TextField
        name="attrs.email"
        label="Administrator's email"
        type="email"
        required
        value={value.email}
        onChange={(email) => onChange({ ...value, email })}
      />
    </>
  );
}

function AppointForm({ scope }: { scope: string }): ReactNode {
  const catalog = useCatalog();
  const [appointee, setAppointee] = useState(NO_APPOINTEE);
  const [replaced, setReplaced] = useState<Choice>();
  const people = useEntitySource()(
    catalog.principals.filter((type) => type.isPerson),
    { within: scope },
  );
  const role = catalog.type(scope).record.admin_role ?? "";
  const build = (): Change => ({
    put: appointment(catalog, scope, appointee, false),
    delete: { grants: replaced ? [{ to: replaced.id, role, at: scope }] : [] },
  });
  return (
    <ChangeDialog title="Appoint an administrator" confirm="Appoint" build={build}>
      <p>The appointment stays when your emergency access ends.</p>
      <AppointeeFields value={appointee} onChange={setAppointee} />
      {catalog.roles.get(role)?.max_holders !== undefined && (
        <Picker
          name="to"
          label="In place of"
          hint="Needed if there are as many administrators as there can be."
          none="Nobody"
          source={people}
          value={replaced}
          onChange={setReplaced}
        />
      )}
    </ChangeDialog>
  );
}

/** It is done under the emergency access, and not as the admin area. */
export function Appoint({ scope }: { scope: string }): ReactNode {
  return (
    <AreaContext value="">
      <AppointForm scope={scope} />
    </AreaContext>
  );
}
