// Giving, changing and revoking a role.
import { useState, type ReactNode } from "react";

import { path } from "../../api/client";
import { useEntity, useRole } from "../../api/lookup";
import { useGet } from "../../api/queries";
import type { Change, Grant, Member, Page } from "../../api/types";
import { ChangeDialog, ConfirmChange } from "../../changes/change-dialog";
import { useCatalog, useMe } from "../../shell/session";
import { usePlace } from "../../shell/place";
import { Segments } from "../../ui/button";
import { required } from "../../ui/form";
import { Name, RoleName, Who } from "../../ui/names";
import { Picker, type Choice } from "../../ui/picker";
import { BY_EMAIL, joined, useEntitySource, usePrincipalSource } from "../../ui/sources";
import { Notice } from "../../ui/states";
import { assignableAt, grantFrom, NO_TERMS, RoleFields, roleSource, termsOf, type Terms } from "./role-fields";

function identityOf({ to, holding, role, at }: Grant): Grant {
  return { to, holding, role, at };
}

export function GrantSentence({ grant, known }: { grant: Grant; known?: string }): ReactNode {
  return (
    <>
      <RoleName of={grant.role} /> for <Who who={grant.to} holding={grant.holding} known={known} plain /> at{" "}
      <Name of={grant.at} plain />
    </>
  );
}

/** A role that only one may hold changes hands in one step. */
function useHandover(
  at: string | undefined,
  role: string | undefined,
  to: string | undefined,
): { fields: ReactNode; change: Required<Pick<Change, "put" | "delete">> } {
  const [next, setNext] = useState<Choice>();
  const isSingle = useRole(role)?.max_holders === 1;
  const lists = useEntity(at).data?.actions.includes("list_members") ?? false;
  const members = useGet<Page<Member>>(path`scopes/${at ?? ""}/members`, {}, isSingle && lists).data?.results ?? [];
  const me = useMe();
  const own = me.memberships?.find((grant) => grant.at === at && grant.role === role)?.to;
  const other = members.find(({ roles }) => roles?.some((held) => held.role === role));
  const holder = isSingle ? (own ?? other?.member) : undefined;
  if (!at || !role || !holder || holder === to) return { fields: null, change: { put: {}, delete: {} } };
  return {
    fields: (
      <>
        <Notice tone="warning">
          Only one can be <RoleName of={role} />, so <Name of={holder} known={own ? me.name : other?.name} plain />{" "}
          hands it over.
        </Notice>
        <Picker
          name="next"
          label="Their new role"
          none="None"
          source={assignableAt(at)}
          value={next}
          onChange={setNext}
        />
      </>
    ),
    change: {
      put: { grants: next ? [{ to: holder, role: next.id, at }] : [] },
      delete: { grants: [{ to: holder, role, at }] },
    },
  };
}

interface GiveProps {
  title: string;
  /** Each is asked for unless it is given. */
  at?: string;
  to?: string;
  /** The one that is chosen at first. */
  role?: string;
}

export function GiveRole({ title, at: fixedAt, to: fixedTo, role }: GiveProps): ReactNode {
  const catalog = useCatalog();
  const place = usePlace();
  const entities = useEntitySource();
  const people = joined(usePrincipalSource(true), BY_EMAIL);
  const [isForHolders, setForHolders] = useState(false);
  const [who, setWho] = useState<Choice>();
  const [held, setHeld] = useState<Choice>();
  const [where, setWhere] = useState<Choice | undefined>(place.can("grant") ? { id: place.ref } : undefined);
  const [terms, setTerms] = useState<Terms>({ ...NO_TERMS, role });
  const at = fixedAt ?? where?.id;
  const to = fixedTo ?? who?.id;
  const handover = useHandover(at, terms.role, to);
  const targets = [
    ...(place.can("grant") ? [catalog.platform] : []),
    ...catalog.scopes,
    ...catalog.types.filter(({ isGroup, name }) => isGroup && place.may(name, "grant")),
  ];

  const build = (): Change => {
    const grant = grantFrom(
      terms,
      required("to", to, "Choose who gets the role."),
      required("at", at, "Choose where the role holds."),
    );
    const holding = isForHolders ? (held?.id ?? terms.role) : undefined;
    return {
      put: { grants: [{ ...grant, holding }, ...(handover.change.put.grants ?? [])] },
      delete: handover.change.delete,
    };
  };

  return (
    <ChangeDialog title={title} build={build}>
      {!fixedTo && fixedAt && !catalog.type(fixedAt).isScope && (
        <Segments
          label="Share with"
          value={String(isForHolders)}
          options={[
            ["false", "A person or group"],
            ["true", "A place"],
          ]}
          onChange={(value) => {
            setForHolders(value === "true");
            setWho(undefined);
          }}
        />
      )}
      {!fixedTo && !isForHolders && (
        <Picker
          name="to"
          label="Who"
          hint="Search by name, or type a whole email address."
          source={people}
          value={who}
          onChange={setWho}
        />
      )}
      {isForHolders && (
        <Picker name="to" label="Place" source={entities(catalog.scopes)} value={who} onChange={setWho} />
      )}
      {isForHolders && who && (
        <Picker
          name="holding"
          label="Those of its members who have"
          none="The same role there"
          source={roleSource({ at: who.id })}
          value={held}
          onChange={setHeld}
        />
      )}
      {!fixedAt && (
        <Picker
          name="at"
          label="Where"
          hint="At a place, a role covers everything beneath it. At a group, it covers the members."
          source={entities(targets.filter((type) => type !== catalog.platform || place.ref.startsWith("platform:")))}
          value={where}
          onChange={(next) => {
            setWhere(next);
            setTerms({ ...NO_TERMS, role });
          }}
        />
      )}
      {at && <RoleFields at={at} value={terms} onChange={setTerms} />}
      {handover.fields}
    </ChangeDialog>
  );
}

export function EditGrant({ grant, known }: { grant: Grant; known?: string }): ReactNode {
  const [terms, setTerms] = useState(termsOf(grant));
  const isNewRole = terms.role !== grant.role;
  const handover = useHandover(grant.at, isNewRole ? terms.role : undefined, grant.to);
  const build = (): Change => ({
    put: {
      grants: [
        { ...grantFrom(terms, grant.to, grant.at), holding: grant.holding },
        ...(handover.change.put.grants ?? []),
      ],
    },
    delete: { grants: [...(isNewRole ? [identityOf(grant)] : []), ...(handover.change.delete.grants ?? [])] },
  });
  return (
    <ChangeDialog title="Change role" build={build}>
      <p>
        <GrantSentence grant={grant} known={known} />
      </p>
      <RoleFields at={grant.at} value={terms} onChange={setTerms} />
      {handover.fields}
    </ChangeDialog>
  );
}

export function RevokeGrant({ grant, known }: { grant: Grant; known?: string }): ReactNode {
  return (
    <ConfirmChange title="Revoke role" confirm="Revoke" isDanger change={{ delete: { grants: [identityOf(grant)] } }}>
      <p>
        <GrantSentence grant={grant} known={known} />
      </p>
    </ConfirmChange>
  );
}
