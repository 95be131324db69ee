import { Plus } from "lucide-react";
import type { ReactNode } from "react";

import { useList } from "../../api/queries";
import type { Role } from "../../api/types";
import { ConfirmChange } from "../../changes/change-dialog";
import { roleLabel } from "../../model/catalog";
import { usePlace } from "../../shell/place";
import { setParams, useAddress } from "../../shell/router";
import { useCatalog } from "../../shell/session";
import { Button } from "../../ui/button";
import { useOpen } from "../../ui/dialog";
import { SearchBox } from "../../ui/fields";
import { Menu } from "../../ui/menu";
import { Joined, Name, RoleName } from "../../ui/names";
import { Card } from "../../ui/page";
import { Badge, Empty } from "../../ui/states";
import { OnePage, PagedTable, Table, type Column } from "../../ui/table";
import { GiveRole } from "../access/grant-dialog";
import { isOfferedAt } from "../access/role-fields";
import { describePermission, RoleEditor } from "./role-editor";

export function Allows({ role }: { role: Role }): ReactNode {
  const catalog = useCatalog();
  if (!role.permissions && !role.includes) return <span className="muted">Nothing by itself; rules can name it</span>;
  return (
    <ul className="plain">
      {role.includes && (
        <li>
          All of{" "}
          <Joined>
            {role.includes.map((key) => (
              <RoleName key={key} of={key} />
            ))}
          </Joined>
        </li>
      )}
      {role.permissions?.map((permission, index) => (
        <li key={index}>{describePermission(permission, catalog)}</li>
      ))}
    </ul>
  );
}

const NAME: Column<Role> = {
  label: "Role",
  cell: (role) => (
    <>
      <strong>
        <bdi>{roleLabel(role)}</bdi>
      </strong>{" "}
      <small className="muted">{role.presentation?.description}</small>
    </>
  ),
};
const ALLOWS: Column<Role> = { label: "Allows", cell: (role) => <Allows role={role} /> };
const keyOf = (role: Role) => role.key ?? "";

function OwnRoles(): ReactNode {
  const place = usePlace();
  const open = useOpen();
  const matching = useAddress().params.q ?? "";
  const pages = useList<Role>("roles", { owner: place.ref, matching });
  const menu = (role: Role) => (
    <Menu
      label={`Actions for ${roleLabel(role)}`}
      items={[
        { label: "Edit", run: () => open(<RoleEditor owner={place.ref} role={role} />) },
        place.can("grant") && {
          label: "Give to someone",
          run: () => open(<GiveRole title={`Give ${roleLabel(role)}`} role={role.key} />),
        },
        {
          label: "Delete",
          isDanger: true,
          run: () =>
            open(
              <ConfirmChange
                title={`Delete ${roleLabel(role)}`}
                confirm="Delete"
                isDanger
                change={{ delete: { roles: [keyOf(role)] } }}
              />,
            ),
        },
      ]}
    />
  );
  return (
    <Card title={`Roles of ${place.name}`} about="They can be given here and anywhere beneath.">
      <div className="toolbar">
        <SearchBox label="Search roles" value={matching} onChange={(q) => setParams({ q })} />
        <span className="spacer" />
        <Button look="primary" icon={Plus} onClick={() => open(<RoleEditor owner={place.ref} />)}>
          New role
        </Button>
      </div>
      <PagedTable
        label="Own roles"
        pages={pages}
        keyOf={keyOf}
        columns={[NAME, ALLOWS, { label: "Actions", isBare: true, cell: menu }]}
        empty={
          <Empty title={matching ? "No roles match" : "No roles of its own yet"}>
            Make one when none of those below fits.
          </Empty>
        }
      />
    </Card>
  );
}

function InheritedRoles(): ReactNode {
  const place = usePlace();
  const pages = useList<Role>("roles", { at: place.ref });
  const roles = pages.items.filter((role) => role.owner !== place.ref && isOfferedAt(role, place.ref));
  return (
    <Card title="Other roles that can be given here">
      <OnePage pages={pages} empty={<Empty title="There are none" />}>
        <Table
          label="Other roles"
          items={roles}
          keyOf={keyOf}
          columns={[
            NAME,
            ALLOWS,
            { label: "From", cell: ({ owner }) => (owner ? <Name of={owner} /> : <Badge>Built&nbsp;in</Badge>) },
          ]}
        />
      </OnePage>
    </Card>
  );
}

export function ChoosePlace({ what }: { what: string }): ReactNode {
  return (
    <Card>
      <Empty title="Choose a place first">
        Each place has its own {what}. Pick one with the switcher in the top bar.
      </Empty>
    </Card>
  );
}

export function Roles(): ReactNode {
  if (!usePlace().can("manage_roles")) return <ChoosePlace what="roles" />;
  return (
    <>
      <OwnRoles />
      <InheritedRoles />
    </>
  );
}
