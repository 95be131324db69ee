import { Plus } from "lucide-react";
import { useState, type ReactNode } from "react";

import { path, send } from "../../api/client";
import { useList } from "../../api/queries";
import type { Token } from "../../api/types";
import { ChangeDialog } from "../../changes/change-dialog";
import { fromLocalInput } from "../../model/words";
import { useCatalog, useMe } from "../../shell/session";
import { Button } from "../../ui/button";
import { useOpen } from "../../ui/dialog";
import { TextField } from "../../ui/fields";
import { FormDialog } from "../../ui/form";
import { Time } from "../../ui/names";
import { Card } from "../../ui/page";
import { Empty } from "../../ui/states";
import { PagedTable } from "../../ui/table";

function NewToken({ principal }: { principal: string }): ReactNode {
  const { isPerson } = useCatalog().type(principal);
  const [name, setName] = useState("");
  const [expires, setExpires] = useState("");
  return (
    <ChangeDialog
      title="New API token"
      confirm="Create"
      isMinor
      build={() => ({ put: { tokens: [{ principal, name, expires: fromLocalInput(expires) }] } })}
    >
      <TextField name="name" label="Name" hint="What it is for." required autoFocus value={name} onChange={setName} />
      <TextField
        name="expires"
        label="Expires"
        hint={`Empty means ${isPerson ? "in 90 days" : "never"}.`}
        type="datetime-local"
        value={expires}
        onChange={setExpires}
      />
    </ChangeDialog>
  );
}

/** The caller's own, or those of `of`. */
export function Tokens({ of, canIssue = true }: { of?: string; canIssue?: boolean }): ReactNode {
  const open = useOpen();
  const me = useMe();
  const revoke = ({ id, name }: Token) =>
    open(
      <FormDialog
        title={`Revoke ${name ?? "this token"}`}
        submit="Revoke"
        isDanger
        onSubmit={() => send("DELETE", path`tokens/${id}`).then(() => "Revoked")}
      >
        <p>Whatever uses it is locked out at once.</p>
      </FormDialog>,
    );
  return (
    <Card
      title="API tokens"
      about={`A token has ${of ? "its owner's" : "your"} rights of the moment.`}
      actions={
        canIssue && (
          <Button icon={Plus} onClick={() => open(<NewToken principal={of ?? me.principal} />)}>
            New token
          </Button>
        )
      }
    >
      <PagedTable
        label="API tokens"
        pages={useList<Token>("tokens", { principal: of })}
        keyOf={({ id }) => id}
        empty={<Empty title="No tokens">Scripts and devices use one to call the API.</Empty>}
        columns={[
          { label: "Name", cell: ({ name }) => name ?? "Unnamed" },
          { label: "Created", cell: ({ created }) => <Time of={created} /> },
          { label: "Last used", cell: ({ last_used: used }) => (used ? <Time of={used} /> : "Never") },
          { label: "Expires", cell: ({ expires }) => (expires ? <Time of={expires} /> : "Never") },
          {
            label: "Actions",
            isBare: true,
            cell: (token) => (
              <Button look="small" onClick={() => revoke(token)}>
                Revoke
              </Button>
            ),
          },
        ]}
      />
    </Card>
  );
}
