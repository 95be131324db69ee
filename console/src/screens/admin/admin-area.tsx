// Every record, the platform's staff, support access and the model. It takes `administer`.
import type { ReactNode } from "react";

import { usePlace } from "../../shell/place";
import { addressOf, Link, useAddress } from "../../shell/router";
import { useCatalog } from "../../shell/session";
import { Page, Parts } from "../../ui/page";
import { Members } from "../access/members";
import { EntityList } from "../entities/entity-list";
import { AuditLog } from "../history/audit-log";
import { Count } from "../overview";
import { StaffSupport } from "../support/staff-support";
import { ModelView } from "./model-view";

function Records(): ReactNode {
  const catalog = useCatalog();
  const { params } = useAddress();
  const place = usePlace();
  const types = catalog.stored.filter(({ name }) => place.may(name, "read"));
  const type = types.find(({ name }) => name === params.type);
  if (type) {
    return (
      <>
        <h2>
          <Link href={addressOf("admin")}>All records</Link> / {type.plural}
        </h2>
        <EntityList key={type.name} type={type} filter={{}} />
      </>
    );
  }
  return (
    <ul className="counts" aria-label="Records">
      {types.map((one) => (
        <Count key={one.name} type={one} address={addressOf("admin", { type: one.name })} />
      ))}
    </ul>
  );
}

export function AdminArea(): ReactNode {
  const catalog = useCatalog();
  const place = usePlace();
  const { params } = useAddress();
  const parts = [
    { key: "records", label: "Records", view: <Records /> },
    place.can("list_members") && { key: "staff", label: "Staff", view: <Members onlyHere /> },
    catalog.scopes.some((type) => type.record.support_role) && {
      key: "support",
      label: "Support access",
      view: <StaffSupport />,
    },
    place.can("read_audit") && { key: "audit", label: "Platform log", view: <AuditLog /> },
    { key: "model", label: "Model", view: <ModelView /> },
  ].filter((part) => part !== false);
  const current = parts.find(({ key }) => key === params.part) ?? parts[0];
  return (
    <Page
      title="Admin area"
      subtitle={
        catalog.hasSeals ? "What you see or change of a tenant here is in its audit log." : "The whole platform"
      }
    >
      <Parts parts={parts} current={current?.key} addressOf={(part) => addressOf("admin", { part })} />
      {current?.view}
    </Page>
  );
}
