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
import { FieldError, required } from "../../ui/form";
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

/** The grants that `to`, a ref or an email, has there already. */
function useExisting(at: string | undefined, to: string | undefined, holding: string | undefined): Grant[] {
  const lists = useEntity(at).data?.actions.includes("list_members") ?? false;
  const isEmail = to !== undefined && !to.includes(":");
  const members = useGet<Page<Member>>(path`scopes/${at ?? ""}/members`, { matching: to }, isEmail && lists).data
    ?.results;
  const ref = isEmail ? members?.find(({ email }) => email?.toLowerCase() === to.toLowerCase())?.member : to;
  const grants =
    useGet<Page<Grant>>("grants", { at, to: ref }, at !== undefined && ref !== undefined).data?.results ?? [];
  return grants.filter((grant) => grant.holding === holding);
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
  const [chosen, setTerms] = useState<Terms>({ ...NO_TERMS, role });
  const [isTouched, setTouched] = useState(false);
  const at = fixedAt ?? where?.id;
  const to = fixedTo ?? who?.id;
  const holding = isForHolders ? held?.id : undefined;
  const existing = useExisting(at, to, holding);
  const same = existing.find((grant) => grant.role === chosen.role);
  const terms = same && !isTouched ? termsOf(same) : chosen;
  const replaced = at && catalog.type(at).record.one_role ? existing.filter((grant) => grant !== same) : [];
  const handover = useHandover(at, terms.role, existing[0]?.to ?? to);
  const chooseWho = (next: Choice | undefined) => {
    setWho(next);
    setTouched(false);
  };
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
    if (isForHolders) required("holding", holding, "Choose a role.");
    return {
      put: { grants: [{ ...grant, holding }, ...(handover.change.put.grants ?? [])] },
      delete: { grants: [...replaced.map(identityOf), ...(handover.change.delete.grants ?? [])] },
    };
  };

  return (
    <ChangeDialog
      title={title}
      build={build}
      refusals={
        to?.includes(":")
          ? {}
          : { forbidden: new FieldError("to", "Nobody whom you can give this role has that email.") }
      }
    >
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
          onChange={chooseWho}
        />
      )}
      {isForHolders && (
        <Picker name="to" label="Place" source={entities(catalog.scopes)} value={who} onChange={chooseWho} />
      )}
      {isForHolders && who && (
        <Picker
          name="holding"
          label="Those of its members who have"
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
      {existing.map((grant) => (
        <Notice key={grant.role}>
          They have <RoleName of={grant.role} /> here already
          {replaced.includes(grant) && ", which the role that you choose replaces"}.
        </Notice>
      ))}
      {at && (
        <RoleFields
          at={at}
          held={existing}
          value={terms}
          onChange={(next) => {
            setTerms(next);
            setTouched(true);
          }}
        />
      )}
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
      <RoleFields at={grant.at} held={[grant]} value={terms} onChange={setTerms} />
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
