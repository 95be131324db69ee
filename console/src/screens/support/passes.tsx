// Support tokens and emergency requests, as a tenant and the platform's staff both see them.
import type { ReactNode } from "react";

import { path, send } from "../../api/client";
import { useList } from "../../api/queries";
import type { Pass } from "../../api/types";
import { formatTime, humanize } from "../../model/words";
import { useMe } from "../../shell/session";
import { Opener } from "../../ui/dialog";
import { TextField } from "../../ui/fields";
import { FormDialog } from "../../ui/form";
import { Name, Time } from "../../ui/names";
import { Badge, Empty, type Tone } from "../../ui/states";
import { PagedTable, type Column } from "../../ui/table";
import { Appoint } from "./appointee";

const TONES: Record<Pass["state"], Tone | undefined> = {
  waiting: "info",
  open: "warning",
  ended: undefined,
  refused: "danger",
  expired: undefined,
};

export function HoursField({
  hint,
  value,
  onChange,
}: {
  hint: string;
  value: string;
  onChange: (value: string) => void;
}): ReactNode {
  return (
    <TextField
      name="hours"
      label="Hours"
      hint={hint}
      type="number"
      min={1}
      max={24}
      required
      value={value}
      onChange={onChange}
    />
  );
}

interface StepProps {
  label: string;
  method: "POST" | "DELETE";
  to: string;
  done: string;
  children: ReactNode;
}

function Step({ label, method, to, done, children }: StepProps): ReactNode {
  return (
    <Opener label={label}>
      <FormDialog
        title={label}
        submit={label}
        isDanger={method === "DELETE"}
        onSubmit={() => send(method, to).then(() => done)}
      >
        <p>{children}</p>
      </FormDialog>
    </Opener>
  );
}

function isLive({ state }: Pass): boolean {
  return state === "waiting" || state === "open";
}

function State({ pass }: { pass: Pass }): ReactNode {
  return <Badge tone={TONES[pass.state]}>{pass.state === "open" ? "Active" : humanize(pass.state)}</Badge>;
}

function originColumns(verb: string, scope: string | undefined): (Column<Pass> | false)[] {
  return [
    !scope && { label: "For", cell: (pass) => <Name of={pass.scope} /> },
    {
      label: verb,
      cell: (pass) => (
        <>
          <Time of={pass.created} />{" "}
          <small className="muted">
            by <Name of={pass.created_by} plain />
          </small>
        </>
      ),
    },
  ];
}

/** Without a scope, those of all scopes, for staff. */
export function SupportTokens({ scope }: { scope?: string }): ReactNode {
  const me = useMe();
  return (
    <PagedTable
      label="Support tokens"
      pages={useList<Pass>("support-tokens", { scope })}
      keyOf={({ id }) => id}
      empty={<Empty title="No support tokens">Those of the last 30 days appear here.</Empty>}
      columns={[
        ...originColumns("Issued", scope),
        { label: "State", cell: (pass) => <State pass={pass} /> },
        { label: "Used by", cell: ({ holder }) => (holder ? <Name of={holder} /> : "–") },
        { label: "Ends", cell: ({ expires }) => <Time of={expires} /> },
        {
          label: "Actions",
          isBare: true,
          cell: (pass) =>
            isLive(pass) &&
            (scope !== undefined || pass.holder === me.principal) && (
              <Step label="Revoke" method="DELETE" to={path`support-tokens/${pass.id}`} done="Revoked">
                The token stops working, and the access that it gave ends at once.
              </Step>
            ),
        },
      ]}
    />
  );
}

export function EmergencyRequests({ scope }: { scope?: string }): ReactNode {
  const me = useMe();
  const steps = (pass: Pass) => {
    const to = path`emergency-requests/${pass.id}`;
    const answers = scope !== undefined && pass.state === "waiting";
    return (
      <span className="row">
        {answers && (
          <Step label="Approve" method="POST" to={`${to}/approve`} done="Approved">
            They get support access for {pass.hours} hours from now, and can appoint an administrator.
          </Step>
        )}
        {answers && (
          <Step label="Refuse" method="POST" to={`${to}/refuse`} done="Refused">
            This request will never open.
          </Step>
        )}
        {pass.state === "open" && pass.created_by === me.principal && (
          <Opener label="Appoint">
            <Appoint scope={pass.scope} />
          </Opener>
        )}
        {isLive(pass) && !answers && (
          <Step label="End" method="DELETE" to={to} done="Ended">
            The request, and any access that it gave, end at once.
          </Step>
        )}
      </span>
    );
  };
  return (
    <PagedTable
      label="Emergency requests"
      pages={useList<Pass>("emergency-requests", { scope })}
      keyOf={({ id }) => id}
      empty={<Empty title="No emergency requests" />}
      columns={[
        ...originColumns("Asked", scope),
        { label: "Reason", cell: ({ reason }) => reason },
        {
          label: "State",
          cell: (pass) => (
            <>
              <State pass={pass} />{" "}
              {isLive(pass) && (
                <small className="muted">
                  {pass.state === "open"
                    ? `Until ${formatTime(pass.expires)}`
                    : `Opens ${formatTime(pass.opens ?? "")}`}
                </small>
              )}
            </>
          ),
        },
        { label: "Actions", isBare: true, cell: steps },
      ]}
    />
  );
}
