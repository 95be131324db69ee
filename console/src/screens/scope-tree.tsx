// The scopes in and beneath the active one. Each level loads when it opens, a page at a time.
import { useInfiniteQuery } from "@tanstack/react-query";
import { ChevronDown, ChevronRight } from "lucide-react";
import { useState, type ReactNode } from "react";

import { get } from "../api/client";
import { useEntity } from "../api/lookup";
import { PAGE_SIZE } from "../api/queries";
import type { Entity, Page } from "../api/types";
import type { EntityType } from "../model/catalog";
import { nameOf, ROOT, typeOf } from "../model/refs";
import { lower } from "../model/words";
import { usePlace } from "../shell/place";
import { addressOf, Link, navigate } from "../shell/router";
import { useCatalog, useMe } from "../shell/session";
import { Button } from "../ui/button";
import { useOpen } from "../ui/dialog";
import { Icon } from "../ui/icon";
import { Menu } from "../ui/menu";
import { useEntityAddress } from "../ui/names";
import { Card } from "../ui/page";
import { Badge, Pending } from "../ui/states";
import { AccessDialog } from "./access/access-dialog";
import { NewEntity } from "./entities/entity-form";

const OPEN_LEVELS = 1;

function Children({ parent, type, depth }: { parent: string; type: EntityType; depth: number }): ReactNode {
  const query = useInfiniteQuery({
    queryKey: ["children", parent, type.name],
    queryFn: ({ pageParam }) =>
      get<Page<Entity>>("entities", {
        type: type.name,
        within: parent,
        direct: true,
        limit: PAGE_SIZE,
        cursor: pageParam,
      }),
    initialPageParam: "",
    getNextPageParam: (page) => page.next_cursor || undefined,
  });
  if (!query.data)
    return (
      <li>
        <Pending query={query} />
      </li>
    );
  return (
    <>
      {query.data.pages
        .flatMap((page) => page.results)
        .map((child) => (
          <Branch key={child.id} scope={child} depth={depth} />
        ))}
      {query.hasNextPage && (
        <li>
          <Button look="small" onClick={() => void query.fetchNextPage()}>
            Show more {lower(type.plural)}
          </Button>
        </li>
      )}
    </>
  );
}

function Branch({ scope, depth }: { scope: Entity; depth: number }): ReactNode {
  const catalog = useCatalog();
  const place = usePlace();
  const open = useOpen();
  const address = useEntityAddress();
  const [isOpen, setOpen] = useState(depth < OPEN_LEVELS);
  const type = catalog.type(scope.id);
  const name = nameOf(scope);
  const beneath = catalog.childrenOf(type.name).filter((child) => child.isScope);
  const create = (child: EntityType) =>
    open(<NewEntity type={child} parent={scope.id} onSaved={() => setOpen(true)} />);
  return (
    <li>
      <div className="branch">
        {beneath.length > 0 ? (
          <Button
            look="quiet"
            icon={isOpen ? ChevronDown : ChevronRight}
            aria-expanded={isOpen}
            aria-label={`Beneath ${name}`}
            onClick={() => setOpen(!isOpen)}
          />
        ) : (
          <span className="leaf" />
        )}
        <Icon name={type.icon} />
        {scope.id === ROOT ? <strong>{name}</strong> : <Link href={address(scope.id)}>{name}</Link>}
        {scope.id !== ROOT && <span className="muted kind">{type.label}</span>}
        {scope.active === false && <Badge tone="warning">Suspended</Badge>}
        <span className="spacer" />
        <Menu
          label={`Actions for ${name}`}
          items={[
            scope.id !== place.ref && {
              label: "Switch to it",
              run: () => navigate(addressOf("", { scope: scope.id })),
            },
            ...beneath.map(
              (child) =>
                place.may(child.name, "create") && { label: `New ${lower(child.label)}`, run: () => create(child) },
            ),
            scope.id !== ROOT && { label: "Access", run: () => open(<AccessDialog of={scope.id} name={name} />) },
          ]}
        />
      </div>
      {isOpen && (
        <ul>
          {beneath.map((child) => (
            <Children key={child.name} parent={scope.id} type={child} depth={depth + 1} />
          ))}
        </ul>
      )}
    </li>
  );
}

/** A scope of the caller's that no way down from the root would show. */
function Island({ of }: { of: string }): ReactNode {
  const record = useEntity(of).data?.record;
  const parent = useEntity(record?.parent);
  const isReachable = !record?.parent || record.parent === ROOT || parent.isPending || parent.data?.record;
  return isReachable ? null : <Branch scope={record} depth={0} />;
}

export function ScopeTree(): ReactNode {
  const place = usePlace();
  const catalog = useCatalog();
  const homes = new Set(
    useMe()
      .memberships?.map(({ at }) => at)
      .filter((at) => at !== ROOT && catalog.type(at).isScope),
  );
  const top = { id: place.ref, name: place.scope.name, active: !place.scope.suspended };
  return (
    <Card>
      <ul className="tree" aria-label="Hierarchy">
        <Branch scope={top} depth={0} />
        {typeOf(place.ref) === "platform" && [...homes].map((home) => <Island key={home} of={home} />)}
      </ul>
    </Card>
  );
}
