// A type whose records live in the host application: what the caller's access covers, and the way there.
import { useQueries } from "@tanstack/react-query";
import { ExternalLink } from "lucide-react";
import type { ReactNode } from "react";

import { roleQuery } from "../api/lookup";
import { useList } from "../api/queries";
import type { Grant, OwnScope, Permission, Role } from "../api/types";
import { includedRoles, type EntityType } from "../model/catalog";
import { idOf, nameOf, ROOT, typeOf } from "../model/refs";
import { listed, lower } from "../model/words";
import { actionsIn, usePlace } from "../shell/place";
import { useCatalog, useMe } from "../shell/session";
import { Name, RoleName } from "../ui/names";
import { Card } from "../ui/page";
import { Empty } from "../ui/states";
import { PagedTable, Table, type Column } from "../ui/table";

export function HostLink({ href, children }: { href: string | undefined; children: ReactNode }): ReactNode {
  return (
    href && (
      <a className="button" href={href} target="_blank" rel="noreferrer">
        {children} <ExternalLink />
      </a>
    )
  );
}

function permissionsOn(type: EntityType, grant: Grant, find: (key: string) => Role | undefined): Permission[] {
  return includedRoles([grant.role, ...(grant.with ?? [])], find, grant.without)
    .flatMap((key) => find(key)?.permissions ?? [])
    .filter(({ types }) => types === "all" || types.includes(type.name))
    .filter(
      ({ actions }) =>
        actions === "all" || [...type.actions, ...type.bundles].some((action) => actions.includes(action)),
    );
}

/** The caller's roles that name the type, each with where it holds and under what condition. */
function Grounds({ type }: { type: EntityType }): ReactNode {
  const catalog = useCatalog();
  const place = usePlace();
  const isElsewhere = (at: string) =>
    at !== place.ref && typeOf(at) === typeOf(place.ref) && !catalog.canBeBeneath(typeOf(at), typeOf(at));
  const me = useMe();
  const grants = (me.memberships ?? []).filter(({ at }) => !isElsewhere(at));
  const custom = useQueries({
    queries: [...new Set(grants.map(({ role }) => role))].filter((key) => !catalog.roles.has(key)).map(roleQuery),
  });
  const find = (key: string) => catalog.roles.get(key) ?? custom.find(({ data }) => data?.key === key)?.data;
  const reaches = ({ at }: Grant) =>
    [typeOf(at), ...catalog.type(at).members].some((above) => catalog.canBeBeneath(type.name, above));
  const rows = grants
    .filter(reaches)
    .map((grant) => ({ grant, permissions: permissionsOn(type, grant, find) }))
    .filter(({ permissions }) => permissions.length > 0);
  if (rows.length === 0) return null;
  return (
    <Card
      title="Your roles that give it"
      about={me.memberships_unlisted && "You have more roles than are shown here. Your profile lists them all."}
    >
      <Table
        label="Your roles that give it"
        items={rows}
        keyOf={(_, index) => String(index)}
        columns={[
          { label: "Role", cell: ({ grant }) => <RoleName of={grant.role} /> },
          { label: "Covers", cell: ({ grant }) => <Name of={grant.at} /> },
          {
            label: "Condition",
            cell: ({ permissions }) =>
              permissions.every(({ when }) => when) ? (
                <code>{permissions.map(({ when }) => when).join(" || ")}</code>
              ) : (
                "None"
              ),
          },
        ]}
      />
    </Card>
  );
}

function useCoverage(type: EntityType): Column<OwnScope>[] {
  const actions = (scope: OwnScope) =>
    actionsIn(scope.within, type.name).filter((action) => !["move", "grant", "list_members"].includes(action));
  return [
    { label: "Where", cell: nameOf },
    {
      label: "You may",
      cell: (scope) =>
        actions(scope).length > 0 ? (
          listed(actions(scope).map((action) => type.labelOf(action)))
        ) : (
          <span className="muted">Nothing</span>
        ),
    },
  ];
}

function AllCoverage({ type }: { type: EntityType }): ReactNode {
  return (
    <PagedTable
      label={type.plural}
      pages={useList<OwnScope>("me/scopes")}
      columns={useCoverage(type)}
      keyOf={({ id }) => id}
      empty={<Empty title="You have no role in any place" />}
    />
  );
}

export function HostData({ type }: { type: EntityType }): ReactNode {
  const place = usePlace();
  const columns = useCoverage(type);
  const link = type.linkTo({ scope: place.key === ROOT ? "" : idOf(place.key) });
  return (
    <>
      <Card
        title={type.plural}
        about="These records are kept in your application. This is what your access covers."
        actions={<HostLink href={link}>Open {lower(type.plural)}</HostLink>}
      >
        {place.key === ROOT ? (
          <AllCoverage type={type} />
        ) : (
          <Table
            label={type.plural}
            items={[{ ...place.scope, name: place.name }]}
            columns={columns}
            keyOf={({ id }) => id}
          />
        )}
      </Card>
      <Grounds type={type} />
    </>
  );
}
