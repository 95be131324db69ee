// The terms of a grant: its role, the role's feature switches, and its end.
import { useQuery, type UseQueryResult } from "@tanstack/react-query";
import type { ReactNode } from "react";

import { get, type Query } from "../../api/client";
import { useRole } from "../../api/lookup";
import type { Change, Grant, Page, Role } from "../../api/types";
import { includedRoles, roleLabel } from "../../model/catalog";
import { typeOf } from "../../model/refs";
import { fromLocalInput, hasPassed, toLocalInput } from "../../model/words";
import { useCatalog } from "../../shell/session";
import { Check, FieldGroup, TextField, toggled } from "../../ui/fields";
import { FieldError, required } from "../../ui/form";
import { RoleName } from "../../ui/names";
import { hasText, Picker, type Choices, type Source } from "../../ui/picker";
import { Pending } from "../../ui/states";

const ROLES = 50;
const MOST_RADIOS = 6;

export interface Terms {
  role?: string;
  with: string[];
  without: string[];
  /** As in a `datetime-local` input. */
  until: string;
}

export const NO_TERMS: Terms = { with: [], without: [], until: "" };

export function termsOf(grant: Grant): Terms {
  return { role: grant.role, with: grant.with ?? [], without: grant.without ?? [], until: toLocalInput(grant.until) };
}

export type GrantFields = NonNullable<NonNullable<Change["put"]>["grants"]>[number];

export function grantFrom(terms: Terms, to: string, at: string): GrantFields {
  const until = fromLocalInput(terms.until);
  if (hasPassed(until)) throw new FieldError("until", "This time has passed. Choose a later one, or none.");
  return {
    to,
    at,
    role: required("role", terms.role, "Choose a role."),
    with: terms.with,
    without: terms.without,
    until: until ?? null,
  };
}

/** The server searches keys and names, and labels are searched here. */
export function roleSource(query: Query, keep: (role: Role) => boolean = () => true): Source {
  return {
    key: ["roles", query],
    load: async (text) => {
      const first = await get<Page<Role>>("roles", { ...query, limit: ROLES });
      const further =
        text && first.next_cursor ? await get<Page<Role>>("roles", { ...query, matching: text, limit: ROLES }) : first;
      const roles = new Map([...first.results, ...further.results].filter(keep).map((role) => [role.key ?? "", role]));
      const choices = [...roles].map(([id, role]) => ({
        id,
        label: roleLabel(role),
        hint: role.presentation?.description,
      }));
      return { choices: choices.filter(hasText(text)), more: further.next_cursor !== "" };
    },
  };
}

export function isOfferedAt(role: Role, at: string): boolean {
  return role.presentation?.offered_at?.includes(typeOf(at)) ?? true;
}

export function assignableAt(at: string): Source {
  return roleSource({ at, assignable: true }, (role) => isOfferedAt(role, at));
}

export function useOffered(at: string, isWanted = true): UseQueryResult<Choices> {
  const source = assignableAt(at);
  return useQuery({ queryKey: ["offered", source.key], queryFn: () => source.load(""), enabled: isWanted });
}

function RoleChoice({
  at,
  value,
  onChange,
}: {
  at: string;
  value: string | undefined;
  onChange: (role: string | undefined) => void;
}): ReactNode {
  const source = assignableAt(at);
  const query = useOffered(at);
  const role = useRole(value);
  if (!query.data) return <Pending query={query} />;
  const { choices, more } = query.data;
  if (more || choices.length > MOST_RADIOS) {
    return (
      <Picker
        name="role"
        label="Role"
        source={source}
        value={value ? { id: value, label: role ? roleLabel(role) : "…" } : undefined}
        onChange={(choice) => onChange(choice?.id)}
      />
    );
  }
  return (
    <FieldGroup name="role" label="Role" hint={choices.length === 0 && "There is no role that you can give here."}>
      {choices.map(({ id, label, hint }) => (
        <label key={id} className="check option">
          <input type="radio" name="role" checked={id === value} onChange={() => onChange(id)} />
          <span>
            {label} {hint && <small className="muted">{hint}</small>}
          </span>
        </label>
      ))}
    </FieldGroup>
  );
}

interface RoleFieldsProps {
  at: string;
  value: Terms;
  onChange: (terms: Terms) => void;
  /** The grants that they have there. To choose the role of one brings its terms. */
  held?: Grant[];
}

export function RoleFields({ at, value, onChange, held = [] }: RoleFieldsProps): ReactNode {
  const choose = (key: string | undefined) => {
    const stored = held.find((grant) => grant.role === key);
    onChange(stored ? termsOf(stored) : { ...NO_TERMS, role: key, until: value.until });
  };
  const catalog = useCatalog();
  const role = useRole(value.role);
  const usual = includedRoles(role?.includes ?? [], (key) => catalog.roles.get(key));
  const isOn = (option: string) =>
    usual.includes(option) ? !value.without.includes(option) : value.with.includes(option);
  const set = (option: string, on: boolean) =>
    onChange({
      ...value,
      with: toggled(value.with, option, on && !usual.includes(option)),
      without: toggled(value.without, option, !on && usual.includes(option)),
    });
  return (
    <>
      <RoleChoice at={at} value={value.role} onChange={choose} />
      {role?.options && (
        <FieldGroup name="with" label="Features">
          <div className="grid">
            {role.options.map((option) => (
              <Check
                key={option}
                role="switch"
                label={<RoleName of={option} />}
                value={isOn(option)}
                onChange={(on) => set(option, on)}
              />
            ))}
          </div>
        </FieldGroup>
      )}
      <TextField
        name="until"
        label="Expires"
        hint="Leave it empty for no end."
        type="datetime-local"
        step="any"
        value={value.until}
        onChange={(until) => onChange({ ...value, until })}
      />
    </>
  );
}
