import { Download } from "lucide-react";
import type { ReactNode } from "react";

import { apiUrl, type Query } from "../../api/client";
import { useList } from "../../api/queries";
import type { Edit, LogEntry } from "../../api/types";
import { counted, fromLocalInput, humanize, toLocalInput } from "../../model/words";
import { usePlace } from "../../shell/place";
import { setParams, useAddress } from "../../shell/router";
import { Button } from "../../ui/button";
import { Dialog, useOpen } from "../../ui/dialog";
import { SelectField, TextField } from "../../ui/fields";
import { Joined, Name, Sentence, Time } from "../../ui/names";
import { Card, Facts } from "../../ui/page";
import { Picker } from "../../ui/picker";
import { usePrincipalSource } from "../../ui/sources";
import { Badge, Empty } from "../../ui/states";
import { PagedTable, Table } from "../../ui/table";
import { ChoosePlace } from "../roles/roles";
import { EditSentence } from "./edit-sentence";

const NAMED_EDITS = 2;
const ACTORS = new Map([
  ["operator", "The operator"],
  ["server", "The server"],
  ["anonymous", "Someone unknown"],
]);
const VIEWS = new Map<string, [label: string, query: Query]>([
  ["", ["Everything", {}]],
  ["grant", ["Roles given and revoked", { kind: "grant" }]],
  ["entity", ["People, places and things", { kind: "entity" }]],
  ["role", ["Role definitions", { kind: "role" }]],
  ["rule", ["Rules", { kind: "rule" }]],
  ["signed_in", ["Sign-ins", { event: "signed_in" }]],
  ["staff_access", ["Access by platform staff", { event: "staff_access" }]],
  ["refused", ["Refusals and failures", { refused: true }]],
]);

/** With `attrs` spread out, and each value as text. */
function fieldsOf(record: object = {}): Map<string, string> {
  const { attrs = {}, ...rest } = record as { attrs?: object };
  const entries = [
    ...Object.entries(rest),
    ...Object.entries(attrs).map(([name, value]: [string, unknown]) => [`attrs.${name}`, value] as const),
  ];
  return new Map(entries.map(([name, value]) => [name, typeof value === "string" ? value : JSON.stringify(value)]));
}

function Difference({ edit }: { edit: Edit }): ReactNode {
  const [before, after] = [fieldsOf(edit.before), fieldsOf(edit.after)];
  const changed = [...new Set([...before.keys(), ...after.keys()])].filter(
    (name) => before.get(name) !== after.get(name),
  );
  const side = (label: string, fields: Map<string, string>) => ({
    label,
    cell: (name: string) => (fields.has(name) ? <code>{fields.get(name)}</code> : "–"),
  });
  return (
    <div className="stack">
      <strong>
        <EditSentence edit={edit} />
      </strong>
      <div className="card">
        <Table
          label="Before and after"
          items={changed}
          keyOf={(name) => name}
          columns={[
            { label: "Field", cell: (name) => humanize(name.replace("attrs.", "")) },
            side("Before", before),
            side("After", after),
          ]}
        />
      </div>
    </div>
  );
}

function Actor({ entry }: { entry: LogEntry }): ReactNode {
  return (
    <span className="row">
      {ACTORS.get(entry.actor) ?? <Name of={entry.actor} />} {entry.admin_area && <Badge tone="info">Admin area</Badge>}
    </span>
  );
}

function Happening({ entry }: { entry: LogEntry }): ReactNode {
  const { event, refusal, edits, about = [] } = entry;
  const text = entry.detail ?? entry.attempt;
  const others = about.filter((ref) => ref !== entry.actor).slice(0, NAMED_EDITS);
  const asked = edits.toSorted((a, b) => Number(a.implied) - Number(b.implied));
  if (!event && !refusal) {
    return (
      <ul className="plain">
        {asked.slice(0, NAMED_EDITS).map((edit, index) => (
          <li key={index}>
            <EditSentence edit={edit} />
          </li>
        ))}
        {edits.length > NAMED_EDITS && (
          <li className="muted">And {counted(edits.length - NAMED_EDITS, "more edit")}</li>
        )}
      </ul>
    );
  }
  return (
    <>
      {refusal && <Badge tone="danger">Refused</Badge>} {humanize(event ?? "")}
      {others.length > 0 && (
        <>
          :{" "}
          <Joined>
            {others.map((ref) => (
              <Name key={ref} of={ref} />
            ))}
          </Joined>
        </>
      )}
      {text && (
        <small className="muted">
          <Sentence text={text} />
        </small>
      )}
    </>
  );
}

function EntryDialog({ entry }: { entry: LogEntry }): ReactNode {
  return (
    <Dialog title={`Entry ${entry.number}`} isWide>
      <div className="fields">
        <Facts
          facts={[
            ["When", <Time key="" of={entry.time} />],
            ["Who", <Actor key="" entry={entry} />],
          ]}
        />
        {entry.edits.map((edit, index) => (
          <Difference key={index} edit={edit} />
        ))}
      </div>
    </Dialog>
  );
}

export function LogEntries({ query }: { query: Query }): ReactNode {
  const open = useOpen();
  const pages = useList<LogEntry>("audit", query);
  return (
    <PagedTable
      label="Audit log"
      pages={pages}
      keyOf={({ number }) => String(number)}
      empty={
        pages.next ? (
          <Empty title="Nothing in this stretch of the log">Go on to the next page for earlier entries.</Empty>
        ) : (
          <Empty title="Nothing in the log matches" />
        )
      }
      columns={[
        { label: "When", cell: ({ time }) => <Time of={time} /> },
        { label: "Who", cell: (entry) => <Actor entry={entry} /> },
        { label: "What", cell: (entry) => <Happening entry={entry} /> },
        {
          label: "Details",
          isBare: true,
          cell: (entry) =>
            !entry.event &&
            entry.edits.length > 0 && (
              <Button
                look="small"
                aria-label={`Details of entry ${entry.number}`}
                onClick={() => open(<EntryDialog entry={entry} />)}
              >
                Details
              </Button>
            ),
        },
      ]}
    />
  );
}

export function AuditLog(): ReactNode {
  const place = usePlace();
  const people = usePrincipalSource(false);
  const { show = "", actor, since, until } = useAddress().params;
  if (!place.can("read_audit")) return <ChoosePlace what="log" />;
  const query = { scope: place.ref, ...VIEWS.get(show)?.[1], actor, since, until };
  const bound = (name: string, label: string, time: string | undefined) => (
    <TextField
      name={name}
      label={label}
      type="datetime-local"
      value={toLocalInput(time)}
      onChange={(value) => setParams({ [name]: fromLocalInput(value) })}
    />
  );
  return (
    <Card>
      <div className="toolbar filters">
        <SelectField
          name="show"
          label="Show"
          value={show}
          options={[...VIEWS].map(([key, [label]]) => [key, label])}
          onChange={(value) => setParams({ show: value })}
        />
        <Picker
          name="actor"
          label="By"
          none="Anyone"
          source={people}
          value={actor ? { id: actor } : undefined}
          onChange={(choice) => setParams({ actor: choice?.id })}
        />
        {bound("since", "From", since)}
        {bound("until", "To", until)}
        <a className="button" href={apiUrl("audit", { ...query, format: "csv" })} download>
          <Download /> Export
        </a>
      </div>
      <LogEntries query={query} />
    </Card>
  );
}
