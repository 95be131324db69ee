import { useState, type ReactNode } from "react";

import type { Change, Permission, Role } from "../../api/types";
import { ChangeDialog } from "../../changes/change-dialog";
import { COMMON_ACTIONS, roleLabel, type Catalog } from "../../model/catalog";
import { typeOf } from "../../model/refs";
import { humanize, listed, lower } from "../../model/words";
import { useCatalog } from "../../shell/session";
import { Button } from "../../ui/button";
import { Check, FieldGroup, SelectField, TextField, toggled } from "../../ui/fields";
import { Joined, RoleName } from "../../ui/names";
import { ALL, fitsMatrix, listOf, toMatrix, toPermissions, type Matrix, type Reach } from "./matrix";

const REACHES: [Reach, string][] = [
  ["tree", "Generic: where it is given, and everything beneath"],
  ["members", "Group: the members of the group where it is given"],
  ["below", "Beneath: everything beneath where it is given"],
];

export function describePermission(permission: Permission, catalog: Catalog): string {
  const { types, actions, reach, when } = permission;
  const first = catalog.type(listOf(types)[0] ?? "");
  const what = actions === ALL ? "Everything" : listed(listOf(actions).map((action) => first.labelOf(action)));
  const on = types === ALL ? "all types" : listed(listOf(types).map((type) => lower(catalog.type(type).plural)));
  return `${what} on ${on}${reach === "members" ? " in the group" : ""}${reach === "below" ? " beneath" : ""}${when ? `, if ${when}` : ""}`;
}

interface Row {
  type: string;
  label: string;
  /** Those that not every type has. */
  others: string[];
  labelOf: (action: string) => string;
}

function rowsFor(catalog: Catalog, owner: string, matrix: Matrix): Row[] {
  const types = [catalog.platform, ...catalog.types].filter(
    ({ name }) => name === typeOf(owner) || catalog.canBeBeneath(name, typeOf(owner)) || matrix.has(name),
  );
  const rows = types.map((type) => ({
    type: type.name,
    label: type.plural,
    others: [
      ...type.actions.filter((action) => !COMMON_ACTIONS.includes(action)),
      ...type.bundles.filter((bundle) => matrix.get(type.name)?.includes(bundle)),
    ],
    labelOf: (action: string) => type.labelOf(action),
  }));
  const others = [
    ...new Set([...types.flatMap((type) => type.record.actions ?? []), ...(matrix.get(ALL) ?? [])]),
  ].filter((action) => action !== ALL && !COMMON_ACTIONS.includes(action));
  return [{ type: ALL, label: "All types", others, labelOf: humanize }, ...rows];
}

function Grid({
  owner,
  matrix,
  onChange,
}: {
  owner: string;
  matrix: Matrix;
  onChange: (matrix: Matrix) => void;
}): ReactNode {
  const has = (type: string, action: string) => matrix.get(type)?.includes(action) ?? false;
  const box = (row: Row, action: string) => {
    const wider: [string, string][] = [
      [row.type, ALL],
      [ALL, action],
      [ALL, ALL],
    ];
    const isImplied = wider.some(([type, other]) => (type !== row.type || other !== action) && has(type, other));
    return {
      "aria-label": `${row.label}: ${action === ALL ? "All actions" : row.labelOf(action)}`,
      disabled: isImplied,
      value: isImplied || has(row.type, action),
      onChange: (isOn: boolean) =>
        onChange(new Map(matrix).set(row.type, toggled(matrix.get(row.type) ?? [], action, isOn))),
    };
  };
  return (
    <div className="scrolls card">
      <table className="matrix" aria-label="Permissions">
        <thead>
          <tr>
            <th scope="col">Type</th>
            {[ALL, ...COMMON_ACTIONS].map((action) => (
              <th key={action} scope="col">
                {humanize(action)}
              </th>
            ))}
            <th scope="col">Its own actions</th>
          </tr>
        </thead>
        <tbody>
          {rowsFor(useCatalog(), owner, matrix).map((row) => (
            <tr key={row.type}>
              <th scope="row">{row.label}</th>
              {[ALL, ...COMMON_ACTIONS].map((action) => (
                <td key={action}>
                  <Check label="" {...box(row, action)} />
                </td>
              ))}
              <td>
                <div className="row">
                  {row.others.map((action) => (
                    <Check key={action} label={row.labelOf(action)} {...box(row, action)} />
                  ))}
                </div>
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

interface EditorProps {
  owner: string;
  /** Without one, a new one. */
  role?: Role;
}

export function RoleEditor({ owner, role }: EditorProps): ReactNode {
  const catalog = useCatalog();
  const all = role?.permissions ?? [];
  const start = all.find((permission) => permission.reach === "members") ? "members" : (all[0]?.reach ?? "tree");
  const actionsOf = (type: string) =>
    (type === ALL ? [catalog.platform, ...catalog.types] : [catalog.type(type)]).flatMap((one) => [
      ...one.actions,
      ...one.bundles,
    ]);
  const [name, setName] = useState(role ? roleLabel(role) : "");
  const [reach, setReach] = useState<Reach>(start);
  const [matrix, setMatrix] = useState(() =>
    toMatrix(
      all.filter((permission) => fitsMatrix(permission, start)),
      actionsOf,
    ),
  );
  const [others, setOthers] = useState(all.filter((permission) => !fitsMatrix(permission, start)));
  const [showsGroup, setShowsGroup] = useState(true);
  const offersGroup = reach === "members" && !role;
  const build = (): Change => {
    const permissions = toPermissions(matrix, reach);
    const named = permissions.flatMap(({ types }) => listOf(types));
    const groups = catalog.types.filter(({ members }) =>
      members.some((member) => named.includes(member) || named.includes(ALL)),
    );
    if (offersGroup && showsGroup && groups.length > 0)
      permissions.push({ types: groups.map((group) => group.name), actions: ["read"] });
    return {
      put: { roles: { [role?.key ?? ""]: { owner, name: name.trim(), permissions: [...permissions, ...others] } } },
    };
  };
  return (
    <ChangeDialog title={role?.key ? `Edit ${roleLabel(role)}` : "New role"} isMinor={!role} isWide build={build}>
      <div className="grid">
        <TextField name="name" label="Name" required autoFocus value={name} onChange={setName} />
        <SelectField
          name="reach"
          label="Kind"
          value={reach}
          options={REACHES}
          onChange={(value) => setReach(value as Reach)}
        />
      </div>
      {offersGroup && (
        <Check
          label="Also let them see the group itself"
          hint="They need that to put something new into it."
          value={showsGroup}
          onChange={setShowsGroup}
        />
      )}
      <FieldGroup
        name="permissions"
        label="Permissions"
        hint="A role can only have what you have yourself. One with nothing ticked is still of use in rules."
      >
        <Grid owner={owner} matrix={matrix} onChange={setMatrix} />
      </FieldGroup>
      {others.length > 0 && (
        <FieldGroup name="others" label="Further permissions">
          {others.map((permission, index) => (
            <div key={index} className="row">
              {describePermission(permission, catalog)}
              <Button look="small" onClick={() => setOthers(toggled(others, permission, false))}>
                Remove
              </Button>
            </div>
          ))}
        </FieldGroup>
      )}
      {role?.includes && (
        <p>
          It also brings{" "}
          <Joined>
            {role.includes.map((key) => (
              <RoleName key={key} of={key} />
            ))}
          </Joined>
          .
        </p>
      )}
    </ChangeDialog>
  );
}
