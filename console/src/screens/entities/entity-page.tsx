import { Pencil, ShieldCheck } from "lucide-react";
import type { ReactNode } from "react";

import { useEntity } from "../../api/lookup";
import { useArea } from "../../api/queries";
import type { Entity, LookedUp } from "../../api/types";
import { ConfirmChange } from "../../changes/change-dialog";
import { idOf, nameOf, ROOT } from "../../model/refs";
import { lower } from "../../model/words";
import { usePlace } from "../../shell/place";
import { addressOf, Link, navigate, useAddress } from "../../shell/router";
import { useCatalog, useMe } from "../../shell/session";
import { addressOfPart } from "../../shell/tabs";
import { useTabs } from "../../shell/use-tabs";
import { Button } from "../../ui/button";
import { useOpen } from "../../ui/dialog";
import { Icon } from "../../ui/icon";
import { Menu } from "../../ui/menu";
import { useEntityAddress } from "../../ui/names";
import { Card, Page, Parts } from "../../ui/page";
import { Badge, Empty, Pending } from "../../ui/states";
import { AccessDialog } from "../access/access-dialog";
import { GranteeRoles } from "../access/grantee-roles";
import { OthersAccount } from "../account/others-account";
import { Tokens } from "../account/tokens";
import { LogEntries } from "../history/audit-log";
import { HostLink } from "../host-data";
import { DeleteEntities, MoveEntities, moveVerb } from "./bulk";
import { EditEntity } from "./entity-form";
import { EntityList } from "./entity-list";
import { EntityFacts } from "./field-value";
import { GroupMembers } from "./group-members";

interface Found {
  found: LookedUp;
  entity: Entity;
}

function Suspension({ entity }: { entity: Entity }): ReactNode {
  const verb = entity.active === false ? "Resume" : "Suspend";
  return (
    <ConfirmChange
      title={`${verb} ${nameOf(entity)}`}
      confirm={verb}
      isDanger={verb === "Suspend"}
      change={{ put: { entities: [{ id: entity.id, active: verb === "Resume" }] } }}
    >
      {verb === "Suspend" && <p>Nothing is deleted. Sign-ins and roles in it stop working until it is resumed.</p>}
    </ConfirmChange>
  );
}

function Commands({ found, entity, list }: Found & { list: string }): ReactNode {
  const open = useOpen();
  const type = useCatalog().type(entity.id);
  const may = (action: string) => found.actions.includes(action) && (entity.id !== ROOT || action === "update");
  const area = useArea();
  const place = usePlace();
  // The active scope may go with it.
  const afterwards =
    type.isScope && area === "" && [place.ref, place.scope.parent].includes(entity.id)
      ? addressOf("", { scope: ROOT })
      : list;
  const one = { type, entities: [entity] };
  return (
    <>
      <HostLink href={type.linkTo({ id: idOf(entity.id), scope: idOf(entity.parent ?? "") })}>Open</HostLink>
      <Button icon={ShieldCheck} onClick={() => open(<AccessDialog of={entity.id} name={nameOf(entity)} />)}>
        Access
      </Button>
      {may("update") && (
        <Button icon={Pencil} onClick={() => open(<EditEntity entity={entity} />)}>
          Edit
        </Button>
      )}
      <Menu
        label="More actions"
        className="button"
        items={[
          type.isScope &&
            area === "" && {
              label: `Switch to this ${lower(type.label)}`,
              run: () => navigate(addressOf("", { scope: entity.id })),
            },
          may("move") &&
            !entity.auto &&
            type.isPlaced && { label: moveVerb(type, [entity]), run: () => open(<MoveEntities {...one} />) },
          (type.isScope ? found.suspends : may("update")) && {
            label: entity.active === false ? "Resume" : "Suspend",
            run: () => open(<Suspension entity={entity} />),
          },
          may("delete") && {
            label: "Delete",
            isDanger: true,
            run: () => open(<DeleteEntities {...one} onSaved={() => navigate(afterwards, true)} />),
          },
        ]}
      />
    </>
  );
}

function Sections({ found, entity }: Found): ReactNode {
  const catalog = useCatalog();
  const place = usePlace();
  const me = useMe();
  const address = useEntityAddress();
  const { params } = useAddress();
  const type = catalog.type(entity.id);
  const keepsKeys = found.actions.includes("manage_credentials") && entity.id !== me.principal;
  const canHoldRoles = Boolean(type.record.principal) || type.members.some((member) => catalog.type(member).isPerson);
  const contents = type.isScope ? [] : catalog.childrenOf(type.name).filter(({ name }) => place.may(name, "read"));
  const sections = [
    type.isGroup && { key: "members", label: "Members", view: <GroupMembers group={entity} actions={found.actions} /> },
    {
      key: "details",
      label: "Details",
      view: (
        <Card>
          <EntityFacts entity={entity} />
        </Card>
      ),
    },
    ...contents.map((child) => ({
      key: `in-${child.name}`,
      label: child.plural,
      view: (
        <EntityList key={child.name} type={child} parent={entity.id} filter={{ within: entity.id, direct: true }} />
      ),
    })),
    canHoldRoles && { key: "roles", label: "Roles", view: <GranteeRoles entity={entity} /> },
    keepsKeys &&
      type.isPerson && {
        key: "sign-in",
        label: "Sign-in",
        view: <OthersAccount of={entity.id} name={nameOf(entity)} />,
      },
    keepsKeys && { key: "tokens", label: "Tokens", view: <Tokens of={entity.id} /> },
    found.audited_in !== undefined && {
      key: "history",
      label: "History",
      view: (
        <Card>
          <LogEntries query={{ scope: found.audited_in, about: entity.id }} />
        </Card>
      ),
    },
  ].filter((section) => section !== false);
  const current = sections.find(({ key }) => key === params.part) ?? sections[0];
  return (
    <>
      <Parts parts={sections} current={current?.key} addressOf={(key) => address(entity.id, key)} />
      {current?.view}
    </>
  );
}

export function EntityPage({ of }: { of: string }): ReactNode {
  const type = useCatalog().type(of);
  const tabs = useTabs();
  const area = useArea();
  const query = useEntity(of || undefined);
  const found = query.data;
  if (of && found === undefined) return <Pending query={query} />;
  if (!found?.record) {
    return (
      <Page title="Not found">
        <Empty title="This cannot be shown">It does not exist, or you may not see it.</Empty>
      </Page>
    );
  }
  const entity = found.record;
  const list = area
    ? addressOf("admin", { type: type.name })
    : addressOfPart(tabs, (part) => part.screen === "list" && part.type === type.name);
  return (
    <Page
      title={nameOf(entity)}
      above={
        list && (
          <Link className="crumb" href={list}>
            {area && "Admin area: "}
            {type.plural}
          </Link>
        )
      }
      subtitle={
        <>
          <Icon name={type.icon} /> {type.label}
          {entity.active === false && <Badge tone="warning">Suspended</Badge>}
          {entity.auto && <Badge>Automatic</Badge>}
        </>
      }
      actions={<Commands found={found} entity={entity} list={list ?? addressOf("")} />}
    >
      <Sections found={found} entity={entity} />
    </Page>
  );
}
