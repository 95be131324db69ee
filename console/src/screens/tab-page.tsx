import type { ReactNode } from "react";

import { everywhere, PlaceContext, usePlace } from "../shell/place";
import { addressOf, useAddress } from "../shell/router";
import { useCatalog, useMe } from "../shell/session";
import type { ShownPart, ShownTab } from "../shell/tabs";
import { Page, Parts } from "../ui/page";
import { AccessSearch } from "./access/access-search";
import { Explorer } from "./access/explorer";
import { Members } from "./access/members";
import { Roles } from "./roles/roles";
import { Rules } from "./rules/rules";
import { EntityList } from "./entities/entity-list";
import { Routing } from "./entities/routing";
import { AuditLog } from "./history/audit-log";
import { HostData } from "./host-data";
import { Overview } from "./overview";
import { ScopeTree } from "./scope-tree";
import { Support } from "./support/support";

function Part({ part }: { part: ShownPart }): ReactNode {
  const place = usePlace();
  const type = useCatalog().type(part.type ?? "");
  switch (part.screen) {
    case "list":
      return type.record.external ? (
        <HostData type={type} />
      ) : (
        <EntityList type={type} filter={place.filter} isReadOnly={part.read_only} />
      );
    case "routing":
      return <Routing type={type} />;
    case "overview":
      return <Overview />;
    case "tree":
      return <ScopeTree />;
    case "members":
      return <Members />;
    case "roles":
      return <Roles />;
    case "rules":
      return <Rules />;
    case "search":
      return <AccessSearch />;
    case "explorer":
      return <Explorer />;
    case "audit":
      return <AuditLog />;
    case "support":
      return <Support />;
  }
}

export function TabPage({ tab }: { tab: ShownTab }): ReactNode {
  const { params } = useAddress();
  const here = usePlace();
  const all = everywhere(useMe(), useCatalog());
  const part = tab.parts.find(({ key }) => key === params.part) ?? tab.parts[0];
  const place = part?.unscoped ? all : here;
  return (
    <Page title={tab.label} subtitle={place.name}>
      <Parts parts={tab.parts} current={part?.key} addressOf={(key) => addressOf(tab.key, { part: key })} />
      <PlaceContext value={place}>{part && <Part key={part.key} part={part} />}</PlaceContext>
    </Page>
  );
}
