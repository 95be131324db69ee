import type { ReactNode } from "react";

import { useEntity } from "../api/lookup";
import { idOf, nameOf } from "../model/refs";
import { useCatalog } from "../shell/session";
import { Icon } from "../ui/icon";
import { Page } from "../ui/page";
import { Pending } from "../ui/states";
import { HostLink } from "./host-data";

/** The host draws the dashboard. A page on this origin is shown in place, and any other is linked. */
export function HomeDashboard({ of }: { of: string }): ReactNode {
  const type = useCatalog().type(of);
  const query = useEntity(of);
  if (query.data === undefined) return <Pending query={query} />;
  const name = nameOf(query.data ?? { id: of });
  const link = type.linkTo({ id: idOf(of), scope: idOf(query.data?.record?.parent ?? "") });
  return (
    <Page title={name}>
      {link?.startsWith("/") ? (
        <iframe className="card hosted" title={name} src={link} />
      ) : (
        <div className="card hosted empty">
          <Icon name={type.icon} />
          <p>Your application shows this dashboard.</p>
          <HostLink href={link}>Open {name}</HostLink>
        </div>
      )}
    </Page>
  );
}
