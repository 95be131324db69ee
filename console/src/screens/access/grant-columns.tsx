// The columns that every table of grants has.
import { useState, type ReactNode } from "react";

import { useEntity, useRole } from "../../api/lookup";
import { useGet } from "../../api/queries";
import type { Grant, Page, Role } from "../../api/types";
import { roleLabel } from "../../model/catalog";
import { hasPassed } from "../../model/words";
import { useOpen } from "../../ui/dialog";
import { Menu } from "../../ui/menu";
import { RoleName, Time } from "../../ui/names";
import { Badge } from "../../ui/states";
import type { Column } from "../../ui/table";
import { EditGrant, RevokeGrant } from "./grant-dialog";

export function grantKey({ to, holding, role, at }: Grant): string {
  return [to, holding, role, at].join("\t");
}

function Terms({ grant }: { grant: Grant }): ReactNode {
  return (
    <span className="row">
      <RoleName of={grant.role} />
      {grant.with?.map((option) => (
        <Badge key={option} tone="success">
          With <RoleName of={option} />
        </Badge>
      ))}
      {grant.without?.map((option) => (
        <Badge key={option} tone="danger">
          Without <RoleName of={option} />
        </Badge>
      ))}
    </span>
  );
}

function Expiry({ until }: { until: string | undefined }): ReactNode {
  if (!until) return <span className="muted">Never</span>;
  return (
    <span className="row">
      <Time of={until} /> {hasPassed(until) && <Badge tone="warning">Expired</Badge>}
    </span>
  );
}

export const ROLE_COLUMN: Column<Grant> = { label: "Role", cell: (grant) => <Terms grant={grant} /> };
export const EXPIRY_COLUMN: Column<Grant> = { label: "Expires", cell: ({ until }) => <Expiry until={until} /> };

export function GrantMenu({ grant, known }: { grant: Grant; known?: string }): ReactNode {
  const open = useOpen();
  const role = useRole(grant.role);
  const [wasOpened, setOpened] = useState(false);
  const mayGrant = useEntity(grant.at).data?.actions.includes("grant") ?? false;
  const assignable = useGet<Page<Role>>("roles", { at: grant.at, assignable: true }, mayGrant && wasOpened).data;
  const grants =
    assignable !== undefined &&
    (assignable.next_cursor !== "" || assignable.results.some(({ key }) => key === grant.role));
  if (!mayGrant) return null;
  return (
    <Menu
      label={`Actions for ${known ?? (role ? roleLabel(role) : "this role")}`}
      onOpen={() => setOpened(true)}
      none={assignable ? "You may not change this role" : "…"}
      items={[
        grants && { label: "Change role", run: () => open(<EditGrant grant={grant} known={known} />) },
        grants && { label: "Revoke", isDanger: true, run: () => open(<RevokeGrant grant={grant} known={known} />) },
      ]}
    />
  );
}
