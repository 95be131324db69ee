import { useState, type ReactNode } from "react";

import { PAGE_SIZE } from "../../api/queries";
import type { Grant } from "../../api/types";
import { useMe } from "../../shell/session";
import { Button } from "../../ui/button";
import { Name, Who } from "../../ui/names";
import { Card } from "../../ui/page";
import { Empty } from "../../ui/states";
import { Table } from "../../ui/table";
import { EXPIRY_COLUMN, grantKey, ROLE_COLUMN } from "../access/grant-columns";

export function OwnRoles(): ReactNode {
  const { memberships = [], principal } = useMe();
  const [count, setCount] = useState(PAGE_SIZE);
  const shown = memberships.slice(0, count);
  return (
    <Card title="Your roles">
      {memberships.length === 0 ? (
        <Empty title="You have no role yet">An administrator can give you one.</Empty>
      ) : (
        <Table<Grant>
          label="Your roles"
          items={shown}
          keyOf={grantKey}
          columns={[
            ROLE_COLUMN,
            { label: "Where", cell: ({ at }) => <Name of={at} /> },
            {
              label: "Given to",
              cell: ({ to, holding }) => (to === principal ? "You" : <Who who={to} holding={holding} />),
            },
            EXPIRY_COLUMN,
          ]}
        />
      )}
      {shown.length < memberships.length && (
        <div className="pager">
          <Button look="small" onClick={() => setCount(count + PAGE_SIZE)}>
            Show more
          </Button>
        </div>
      )}
    </Card>
  );
}
