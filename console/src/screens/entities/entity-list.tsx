import { Plus, Upload } from "lucide-react";
import { useState, type ReactNode } from "react";

import type { Query } from "../../api/client";
import { useEntity } from "../../api/lookup";
import { useArea, useGet, useList, PAGE_SIZE } from "../../api/queries";
import type { Entity, Grant, Page } from "../../api/types";
import type { EntityType } from "../../model/catalog";
import { nameOf, ROOT, typeOf } from "../../model/refs";
import { lower } from "../../model/words";
import { usePlace } from "../../shell/place";
import { Link, setParams, useAddress } from "../../shell/router";
import { useCatalog } from "../../shell/session";
import { Button } from "../../ui/button";
import { useOpen } from "../../ui/dialog";
import { SearchBox } from "../../ui/fields";
import { Menu, type Command } from "../../ui/menu";
import { Joined, Name, useEntityAddress } from "../../ui/names";
import { Card } from "../../ui/page";
import { Badge, Empty, Notice } from "../../ui/states";
import { PagedTable, type Column } from "../../ui/table";
import { AccessDialog } from "../access/access-dialog";
import { AddToGroup, DeleteEntities, MoveEntities, moveVerb } from "./bulk";
import { NewEntity } from "./entity-form";
import { FieldValue } from "./field-value";
import { ImportDialog } from "./import-dialog";

interface ListProps {
  type: EntityType;
  filter: Query;
  isReadOnly?: boolean;
  /** Offers moves and nothing else. */
  isRouting?: boolean;
  /** Of new ones. */
  parent?: string;
  tools?: ReactNode;
}

/** Those that stand elsewhere, and were shared with the active scope's members. */
function Shared({ type }: { type: EntityType }): ReactNode {
  const place = usePlace();
  const grants =
    useGet<Page<Grant>>("grants", { to: place.ref, limit: PAGE_SIZE }, place.ref !== ROOT).data?.results ?? [];
  const refs = [...new Set(grants.map(({ at }) => at).filter((at) => typeOf(at) === type.name && at !== place.ref))];
  return (
    refs.length > 0 && (
      <Notice>
        Shared with {place.name}:{" "}
        <Joined>
          {refs.map((ref) => (
            <Name key={ref} of={ref} />
          ))}
        </Joined>
      </Notice>
    )
  );
}

function useCommands(type: EntityType, isRouting: boolean | undefined, onSaved: () => void) {
  const place = usePlace();
  const open = useOpen();
  const groups = useCatalog().groupsFor(type.name);
  const moves = place.may(type.name, "move") && type.isPlaced;
  const joins = !isRouting && groups.some((group) => place.may(group.name, "add_member"));
  const deletes = !isRouting && place.may(type.name, "delete");
  return (entities: Entity[]) => {
    const props = { type, entities, onSaved };
    return [
      moves && { needs: "move", label: moveVerb(type, entities), run: () => open(<MoveEntities {...props} />) },
      joins && { needs: "read", label: "Add to group", run: () => open(<AddToGroup {...props} />) },
      deletes && { needs: "delete", label: "Delete", isDanger: true, run: () => open(<DeleteEntities {...props} />) },
    ].filter((command) => command !== false);
  };
}

/** It asks for the row's own rights only when it opens. */
function RowMenu({ entity, commands }: { entity: Entity; commands: (Command & { needs: string })[] }): ReactNode {
  const open = useOpen();
  const [wasOpened, setOpened] = useState(false);
  const actions = useEntity(wasOpened ? entity.id : undefined).data?.actions ?? [];
  return (
    <Menu
      label={`Actions for ${nameOf(entity)}`}
      onOpen={() => setOpened(true)}
      items={[
        { label: "Access", run: () => open(<AccessDialog of={entity.id} name={nameOf(entity)} />) },
        ...commands.filter(({ needs }) => actions.includes(needs)),
      ]}
    />
  );
}

export function EntityList({ type, filter, isReadOnly, isRouting, parent, tools }: ListProps): ReactNode {
  const place = usePlace();
  const open = useOpen();
  const address = useEntityAddress();
  const area = useArea();
  const matching = useAddress().params.q ?? "";
  const query = { ...filter, type: type.name, matching };
  const pages = useList<Entity>(`${area}entities`, query);
  // A count passes over every match, so the rows do not wait for it.
  const isLong = pages.next !== undefined || pages.number > 0;
  const counting = useGet<Page<Entity>>(`${area}entities`, { ...query, total: true, limit: 1 }, isLong);
  const total = isLong ? counting.data?.total : pages.items.length;

  const [selected, setSelected] = useState<Entity[]>([]);
  const commandsFor = useCommands(type, isRouting, () => setSelected([]));
  const isSelected = ({ id }: Entity) => selected.some((other) => other.id === id);
  const select = (entities: Entity[], isOn: boolean) =>
    setSelected([
      ...selected.filter(({ id }) => !entities.some((entity) => entity.id === id)),
      ...(isOn ? entities : []),
    ]);
  const box = (label: string, entities: Entity[]) => (
    <input
      type="checkbox"
      aria-label={label}
      checked={entities.every(isSelected)}
      onChange={(event) => select(entities, event.target.checked)}
    />
  );

  const creates = !isReadOnly && !isRouting && place.may(type.name, "create");
  const columns: (Column<Entity> | false)[] = [
    !isReadOnly &&
      commandsFor([]).length > 0 && {
        label: "Select",
        isBare: true,
        heading: box("Select all on this page", pages.items),
        cell: (entity) => box(`Select ${nameOf(entity)}`, [entity]),
      },
    {
      label: "Name",
      cell: (entity) => (
        <span className="row">
          <Link href={address(entity.id)}>
            <bdi>{nameOf(entity)}</bdi>
          </Link>
          {entity.active === false && <Badge tone="warning">Suspended</Badge>}
          {entity.auto && <Badge>Automatic</Badge>}
        </span>
      ),
    },
    ...(isRouting ? [...type.columns.filter((field) => field !== "parent").slice(0, 2), "parent"] : type.columns).map(
      (field) => ({
        label: type.labelOf(field),
        cell: (entity: Entity) => <FieldValue entity={entity} type={type} field={field} />,
      }),
    ),
    !isReadOnly && {
      label: "Actions",
      isBare: true,
      cell: (entity) =>
        isRouting ? (
          commandsFor([entity]).map(({ label, run }) => (
            <Button key={label} look="small" aria-label={`${label} ${nameOf(entity)}`} onClick={run}>
              {label}
            </Button>
          ))
        ) : (
          <RowMenu entity={entity} commands={commandsFor([entity])} />
        ),
    },
  ];
  const first = pages.number * PAGE_SIZE + 1;
  const range = isLong
    ? `${first.toLocaleString("en")}–${(first + pages.items.length - 1).toLocaleString("en")} of `
    : "";

  return (
    <>
      {!parent && !isRouting && <Shared type={type} />}
      <Card>
        <div className="toolbar">
          <SearchBox label={`Search ${lower(type.plural)}`} value={matching} onChange={(q) => setParams({ q })} />
          {tools}
          <span className="spacer" />
          {creates && area === "" && (
            <Button icon={Upload} onClick={() => open(<ImportDialog type={type} parent={parent} />)}>
              Import
            </Button>
          )}
          {creates && (
            <Button look="primary" icon={Plus} onClick={() => open(<NewEntity type={type} parent={parent} />)}>
              New {lower(type.label)}
            </Button>
          )}
        </div>
        {selected.length > 0 && (
          <div className="toolbar selection" role="group" aria-label="Selection">
            <strong>{selected.length} selected</strong>
            {commandsFor(selected).map(({ label, run }) => (
              <Button key={label} look="small" onClick={run}>
                {label}
              </Button>
            ))}
            <span className="spacer" />
            <button className="link" onClick={() => setSelected([])}>
              Clear
            </button>
          </div>
        )}
        <PagedTable
          label={type.plural}
          pages={pages}
          columns={columns}
          keyOf={({ id }) => id}
          classOf={(entity) => (type.isUnassigned(entity.parent ?? ROOT) ? "marked" : undefined)}
          summary={range + (total === undefined ? "…" : type.count(total))}
          empty={
            matching ? (
              <Empty title={`No ${lower(type.plural)} match`}>The search looks in names and IDs.</Empty>
            ) : (
              <Empty title={`No ${lower(type.plural)} here yet`}>
                {creates
                  ? `Add the first with “New ${lower(type.label)}”.`
                  : "Those that you may see will appear here."}
              </Empty>
            )
          }
        />
      </Card>
    </>
  );
}
