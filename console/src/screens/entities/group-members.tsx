import { Plus } from "lucide-react";
import { useState, type ReactNode } from "react";

import { path } from "../../api/client";
import { useList } from "../../api/queries";
import type { Entity, Member } from "../../api/types";
import { ChangeDialog, ConfirmChange } from "../../changes/change-dialog";
import { nameOf, ROOT } from "../../model/refs";
import { setParams, useAddress } from "../../shell/router";
import { useCatalog } from "../../shell/session";
import { Button } from "../../ui/button";
import { useOpen } from "../../ui/dialog";
import { SearchBox } from "../../ui/fields";
import { required } from "../../ui/form";
import { Name } from "../../ui/names";
import { Card } from "../../ui/page";
import { MultiPicker, type Choice } from "../../ui/picker";
import { useEntitySource } from "../../ui/sources";
import { Empty, Notice } from "../../ui/states";
import { PagedTable } from "../../ui/table";

function AddMembers({ group }: { group: Entity }): ReactNode {
  const catalog = useCatalog();
  const [members, setMembers] = useState<Choice[]>([]);
  const types = catalog.type(group.id).members.map((name) => catalog.type(name));
  const source = useEntitySource()(types, { within: group.parent ?? ROOT, direct: true });
  const build = () => ({
    put: {
      memberships: required("member", members, "Choose at least one.").map(({ id }) => ({
        group: group.id,
        member: id,
      })),
    },
  });
  return (
    <ChangeDialog title={`Add to ${nameOf(group)}`} confirm="Add" build={build}>
      <MultiPicker
        name="member"
        label="Members"
        hint="A group and its members belong to the same place."
        source={source}
        value={members}
        onChange={setMembers}
      />
    </ChangeDialog>
  );
}

export function GroupMembers({ group, actions }: { group: Entity; actions: string[] }): ReactNode {
  const catalog = useCatalog();
  const open = useOpen();
  const matching = useAddress().params.q ?? "";
  const pages = useList<Member>(path`groups/${group.id}/members`, { matching });
  const may = (action: string) => !group.auto && actions.includes(action);
  const label = ({ member, name }: Member) => nameOf({ id: member, name });
  const remove = (one: Member) =>
    open(
      <ConfirmChange
        title={`Remove ${label(one)} from ${nameOf(group)}`}
        confirm="Remove"
        isDanger
        change={{ delete: { memberships: [{ group: group.id, member: one.member }] } }}
      />,
    );
  return (
    <>
      {group.auto && (
        <Notice>
          This group holds everything of its kind in <Name of={group.parent ?? ROOT} />, by itself.
        </Notice>
      )}
      <Card>
        <div className="toolbar">
          <SearchBox label="Search members" value={matching} onChange={(q) => setParams({ q })} />
          <span className="spacer" />
          {may("add_member") && (
            <Button look="primary" icon={Plus} onClick={() => open(<AddMembers group={group} />)}>
              Add members
            </Button>
          )}
        </div>
        <PagedTable
          label="Members"
          pages={pages}
          keyOf={({ member }) => member}
          empty={<Empty title={matching ? "No members match" : "No members yet"} />}
          columns={[
            { label: "Name", cell: (one) => <Name of={one.member} known={label(one)} /> },
            { label: "Kind", cell: ({ member }) => catalog.type(member).label },
            pages.items.some(({ email }) => email) && { label: "Email", cell: ({ email }) => email },
            may("remove_member") && {
              label: "Actions",
              isBare: true,
              cell: (one) => (
                <Button look="small" aria-label={`Remove ${label(one)}`} onClick={() => remove(one)}>
                  Remove
                </Button>
              ),
            },
          ]}
        />
      </Card>
    </>
  );
}
