import type { ReactNode } from "react";

import { useEntity } from "../api/lookup";
import { useArea, useGet } from "../api/queries";
import type { Entity, Page } from "../api/types";
import type { EntityType } from "../model/catalog";
import { ROOT, typeOf } from "../model/refs";
import { usePlace } from "../shell/place";
import { Link } from "../shell/router";
import { useCatalog } from "../shell/session";
import { addressOfPart } from "../shell/tabs";
import { useTabs } from "../shell/use-tabs";
import { Icon } from "../ui/icon";
import { useEntityAddress } from "../ui/names";
import { Card } from "../ui/page";
import { OwnRoles } from "./account/own-roles";
import { EntityFacts } from "./entities/field-value";

export function Count({ type, address }: { type: EntityType; address: string | undefined }): ReactNode {
  const query = useGet<Page<Entity>>(`${useArea()}entities`, {
    ...usePlace().filter,
    type: type.name,
    total: true,
    limit: 1,
  });
  const content = (
    <>
      <span className="muted row">
        <Icon name={type.icon} /> {type.plural}
      </span>{" "}
      <strong aria-busy={query.isPending}>{query.data?.total?.toLocaleString("en") ?? "–"}</strong>
    </>
  );
  return <li>{address ? <Link href={address}>{content}</Link> : <div>{content}</div>}</li>;
}

export function Overview(): ReactNode {
  const catalog = useCatalog();
  const place = usePlace();
  const tabs = useTabs();
  const address = useEntityAddress();
  const scope = useEntity(place.ref === ROOT ? undefined : place.ref).data;
  const listed = tabs.flatMap((tab) => tab.parts.map((part) => part.type));
  const types = catalog.stored
    .filter(
      ({ name }) => listed.includes(name) && place.may(name, "read") && catalog.canBeBeneath(name, typeOf(place.ref)),
    )
    .sort((a, b) => listed.indexOf(a.name) - listed.indexOf(b.name));
  return (
    <>
      {types.length > 0 && (
        <ul className="counts" aria-label="What you can see here">
          {types.map((type) => (
            <Count
              key={type.name}
              type={type}
              address={addressOfPart(tabs, (part) => part.screen === "list" && part.type === type.name)}
            />
          ))}
        </ul>
      )}
      {scope?.record && (
        <Card
          title={`About ${place.name}`}
          actions={
            <Link className="button" href={address(place.ref)}>
              {place.can("update") ? "Settings" : "Details"}
            </Link>
          }
        >
          <EntityFacts entity={scope.record} />
        </Card>
      )}
      <OwnRoles />
    </>
  );
}
