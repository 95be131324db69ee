// Who has a role at one entity.
import { Plus, UserPlus } from "lucide-react";
import { useState, type ReactNode } from "react";

import { path } from "../../api/client";
import { useList } from "../../api/queries";
import type { Member, OwnScope } from "../../api/types";
import { nameOf, ROOT, typeOf } from "../../model/refs";
import { lower } from "../../model/words";
import { usePlace } from "../../shell/place";
import { setParams, useAddress } from "../../shell/router";
import { useCatalog, useMe } from "../../shell/session";
import { Button } from "../../ui/button";
import { useOpen } from "../../ui/dialog";
import { SearchBox } from "../../ui/fields";
import { Who } from "../../ui/names";
import { Card } from "../../ui/page";
import { Empty } from "../../ui/states";
import { OnePage, Table } from "../../ui/table";
import { NewEntity } from "../entities/entity-form";
import { EXPIRY_COLUMN, grantKey, GrantMenu, ROLE_COLUMN } from "./grant-columns";
import { GiveRole } from "./grant-dialog";

const SCOPES_ON_A_PAGE = 3;

interface TableProps {
  at: string;
  matching: string;
  canGrant: boolean;
  empty: ReactNode;
}

export function MemberTable({ at, matching, canGrant, empty }: TableProps): ReactNode {
  const pages = useList<Member>(path`scopes/${at}/members`, { matching });
  const rows = pages.items.flatMap(({ member, name, email, roles }) =>
    (roles ?? []).map((role) => ({ ...role, to: member, at, email, known: nameOf({ id: member, name }) })),
  );
  return (
    <OnePage pages={pages} empty={matching ? <Empty title="No members match" /> : empty}>
      <Table<(typeof rows)[number]>
        label="Members"
        items={rows}
        keyOf={grantKey}
        columns={[
          {
            label: "Member",
            cell: ({ to, holding, known, email }) => (
              <>
                <Who who={to} holding={holding} known={known} /> {email && <small className="muted">{email}</small>}
              </>
            ),
          },
          ROLE_COLUMN,
          EXPIRY_COLUMN,
          canGrant && { label: "Actions", isBare: true, cell: (row) => <GrantMenu grant={row} known={row.known} /> },
        ]}
      />
    </OnePage>
  );
}

function ScopeMembers({
  scope,
  title,
  matching,
  onSearch,
}: {
  scope: OwnScope;
  title?: string;
  matching: string;
  onSearch: (text: string) => void;
}): ReactNode {
  const open = useOpen();
  const me = useMe();
  const person = useCatalog().personFor(typeOf(scope.id));
  const canGrant = scope.actions.includes("grant");
  const creates =
    person &&
    [scope, me.platform, { within: me.anywhere }].some(({ within }) => within?.[person.name]?.includes("create"));
  const parent = person?.parents.includes(typeOf(scope.id)) ? scope.id : undefined;
  return (
    <Card title={title}>
      <div className="toolbar">
        <SearchBox label="Search members" value={matching} onChange={onSearch} />
        <span className="spacer" />
        {canGrant && creates && (
          <Button icon={UserPlus} onClick={() => open(<NewEntity type={person} parent={parent} roleAt={scope.id} />)}>
            New {lower(person.label)}
          </Button>
        )}
        {canGrant && (
          <Button
            look="primary"
            icon={Plus}
            onClick={() => open(<GiveRole title={`Add a member to ${nameOf(scope)}`} at={scope.id} />)}
          >
            Add member
          </Button>
        )}
      </div>
      <MemberTable
        at={scope.id}
        matching={matching}
        canGrant={canGrant}
        empty={<Empty title="No members yet">Roles that were given further up also reach here.</Empty>}
      />
    </Card>
  );
}

function OneOfMany({ scope }: { scope: OwnScope }): ReactNode {
  const [matching, setMatching] = useState("");
  return <ScopeMembers scope={scope} title={nameOf(scope)} matching={matching} onSearch={setMatching} />;
}

function EveryScope(): ReactNode {
  const pages = useList<OwnScope>("me/scopes", { action: "list_members", limit: SCOPES_ON_A_PAGE });
  return (
    <OnePage pages={pages} empty={null}>
      <div className="stack wide">
        {pages.items.map((scope) => (
          <OneOfMany key={scope.id} scope={scope} />
        ))}
      </div>
    </OnePage>
  );
}

export function Members({ onlyHere }: { onlyHere?: boolean }): ReactNode {
  const place = usePlace();
  const matching = useAddress().params.q ?? "";
  const showsAll = place.key === ROOT && !onlyHere;
  return (
    <>
      {place.can("list_members") && (
        <ScopeMembers
          scope={place.scope}
          title={showsAll ? "Platform" : undefined}
          matching={matching}
          onSearch={(q) => setParams({ q })}
        />
      )}
      {showsAll && <EveryScope />}
    </>
  );
}
