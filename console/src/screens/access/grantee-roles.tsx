// The roles that a principal or a group has, wherever they hold.
import { Plus } from "lucide-react";
import type { ReactNode } from "react";

import { useList } from "../../api/queries";
import type { Entity, Grant } from "../../api/types";
import { nameOf } from "../../model/refs";
import { everywhere } from "../../shell/place";
import { useCatalog, useMe } from "../../shell/session";
import { Button } from "../../ui/button";
import { useOpen } from "../../ui/dialog";
import { Joined, Name } from "../../ui/names";
import { Card } from "../../ui/page";
import { Empty } from "../../ui/states";
import { PagedTable } from "../../ui/table";
import { EXPIRY_COLUMN, grantKey, GrantMenu, ROLE_COLUMN } from "./grant-columns";
import { GiveRole } from "./grant-dialog";

export function GranteeRoles({ entity }: { entity: Entity }): ReactNode {
  const catalog = useCatalog();
  const open = useOpen();
  const pages = useList<Grant>("grants", { to: entity.id });
  const grants = everywhere(useMe(), catalog).canSomewhere("grant");
  const give = () => open(<GiveRole title={`Give ${nameOf(entity)} a role`} to={entity.id} />);
  return (
    <Card
      title="Roles"
      about={
        entity.groups && (
          <>
            More may come from{" "}
            <Joined>
              {entity.groups.map((group) => (
                <Name key={group} of={group} />
              ))}
            </Joined>
            .
          </>
        )
      }
      actions={
        grants && (
          <Button look="primary" icon={Plus} onClick={give}>
            Give a role
          </Button>
        )
      }
    >
      <PagedTable<Grant>
        label="Roles"
        pages={pages}
        keyOf={grantKey}
        empty={<Empty title="No roles that you can see">A role says what they may do, and where.</Empty>}
        columns={[
          ROLE_COLUMN,
          {
            label: "Where",
            cell: ({ at }) => (
              <>
                <Name of={at} /> <small className="muted">{catalog.type(at).label}</small>
              </>
            ),
          },
          EXPIRY_COLUMN,
          { label: "Actions", isBare: true, cell: (grant) => <GrantMenu grant={grant} /> },
        ]}
      />
    </Card>
  );
}
