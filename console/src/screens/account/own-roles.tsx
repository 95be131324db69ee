import type { ReactNode } from "react";

import { useList } from "../../api/queries";
import type { Grant } from "../../api/types";
import { useMe } from "../../shell/session";
import { Name, Who } from "../../ui/names";
import { Card } from "../../ui/page";
import { Empty } from "../../ui/states";
import { PagedTable, Table, type Column } from "../../ui/table";
import { EXPIRY_COLUMN, grantKey, ROLE_COLUMN } from "../access/grant-columns";

const NONE = <Empty title="You have no role yet">An administrator can give you one.</Empty>;

function EveryGrant({ columns }: { columns: Column<Grant>[] }): ReactNode {
  return (
    <PagedTable label="Your roles" pages={useList<Grant>("grants")} keyOf={grantKey} columns={columns} empty={NONE} />
  );
}

export function OwnRoles(): ReactNode {
  const { memberships = [], memberships_unlisted: unlisted, principal } = useMe();
  const columns: Column<Grant>[] = [
    ROLE_COLUMN,
    { label: "Where", cell: ({ at }) => <Name of={at} /> },
    { label: "Given to", cell: ({ to, holding }) => (to === principal ? "You" : <Who who={to} holding={holding} />) },
    EXPIRY_COLUMN,
  ];
  const few =
    memberships.length === 0 ? (
      NONE
    ) : (
      <Table label="Your roles" items={memberships} keyOf={grantKey} columns={columns} />
    );
  return <Card title="Your roles">{unlisted ? <EveryGrant columns={columns} /> : few}</Card>;
}
