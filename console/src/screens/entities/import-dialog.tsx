// CSV goes to the server as it is, to be read as `ambit import` reads it.
import { useState, type ReactNode } from "react";

import { ApiError, send } from "../../api/client";
import type { Entity, Fault, Outcome } from "../../api/types";
import { ChangeDialog, type Proposal } from "../../changes/change-dialog";
import type { EntityType } from "../../model/catalog";
import { ROOT } from "../../model/refs";
import { counted, lower } from "../../model/words";
import { homeFor, usePlace } from "../../shell/place";
import { Check, Field, SelectField, TextField } from "../../ui/fields";
import { FieldError, Quoted, required } from "../../ui/form";
import { Name } from "../../ui/names";
import type { Choice } from "../../ui/picker";
import { Notice } from "../../ui/states";
import { Table } from "../../ui/table";
import { EditSentence } from "../history/edit-sentence";
import { ParentField } from "./bulk";

const MOST_BYTES = 8 * 2 ** 20;
const FROM_FILE: [string, string] = ["", "As the file shows"];
const OPTIONS: { name: string; label: string; options: [string, string][] }[] = [
  {
    name: "blank",
    label: "A blank cell",
    options: [
      ["", "Keeps the stored value"],
      ["clear", "Clears the stored value"],
    ],
  },
  { name: "separator", label: "Separator", options: [FROM_FILE, [",", "Comma"], [";", "Semicolon"], ["tab", "Tab"]] },
  {
    name: "dates",
    label: "Dates",
    options: [FROM_FILE, ["dmy", "Day first"], ["mdy", "Month first"], ["ymd", "Year first"]],
  },
  { name: "decimal", label: "Decimal mark", options: [FROM_FILE, ["point", "Point"], ["comma", "Comma"]] },
  {
    name: "encoding",
    label: "Encoding",
    options: [
      FROM_FILE,
      ...[
        "utf-8",
        "windows-1250",
        "windows-1251",
        "windows-1252",
        "macintosh",
        "shift_jis",
        "gb18030",
        "big5",
        "euc-kr",
      ].map((name): [string, string] => [name, name]),
    ],
  },
];
const TEXT_OPTIONS = [
  { name: "time_zone", label: "Time zone", hint: "For times that have none: UTC, or as in +02:00." },
  { name: "ignore_column", label: "Columns to ignore", hint: "Names or numbers, with commas between." },
];

/** The server's advice names the flags of the command line, which here are options. */
function adviceOf({ help }: Fault): string {
  const flag = /--([a-z-]+)/.exec(help)?.[1]?.replace("-", "_");
  if (!flag) return help;
  const label =
    [...OPTIONS, ...TEXT_OPTIONS].find(({ name }) => name === flag)?.label ??
    (flag === "verbatim" ? "Take text as it stands" : undefined);
  const suggestion = /did you mean `[^`]*`\?/.exec(help)?.[0];
  return label
    ? `${suggestion ? `${suggestion} Otherwise` : "Correct the file, or"} set “${label}” under Options.`
    : help;
}

function faultsOf(error: unknown): Fault[] {
  if (!(error instanceof ApiError)) return [];
  const row = /^row (\d+)$/.exec(error.refusedAt)?.[1];
  return row
    ? [{ row: Number(row), message: "You may not make this change, or what it names does not exist.", help: "" }]
    : error.faults;
}

function RowFaults({ faults }: { faults: Fault[] }): ReactNode {
  return (
    <div className="card">
      <Table
        label="Problems in the file"
        items={faults}
        keyOf={(_, index) => String(index)}
        columns={[
          {
            label: "Where",
            cell: ({ row, column }) => (row ? `Row ${row}${column ? `, column ${column}` : ""}` : "The file"),
          },
          {
            label: "Problem",
            cell: (fault) => (
              <>
                <Quoted text={fault.message} />
                <small className="muted">
                  <Quoted text={adviceOf(fault)} />
                </small>
              </>
            ),
          },
        ]}
      />
    </div>
  );
}

/** An update may alter no access, and may be of a record far from here. */
function Rows({ rows: { created, updated, updates } }: { rows: NonNullable<Outcome["rows"]> }): ReactNode {
  return (
    <>
      <p>
        The file has no errors. It creates {counted(created, "record")} and updates {updated}, all or nothing.
      </p>
      {updated > 0 && (
        <Notice tone="warning">
          <ul className="plain" aria-label="Updates">
            {updates.map((edit) => {
              const before = edit.kind === "entity" ? (edit.before as Entity) : undefined;
              return (
                <li key={edit.key}>
                  {before ? (
                    <>
                      Overwrites <Name of={before.id} plain /> in <Name of={before.parent ?? ROOT} plain />
                    </>
                  ) : (
                    <EditSentence edit={edit} plain />
                  )}
                </li>
              );
            })}
            {updated > updates.length && <li>And {counted(updated - updates.length, "more update")}</li>}
          </ul>
        </Notice>
      )}
    </>
  );
}

export function ImportDialog({ type, parent: given }: { type: EntityType; parent?: string }): ReactNode {
  const home = homeFor(type, usePlace());
  const start = given ?? home;
  const [file, setFile] = useState<File>();
  const [parent, setParent] = useState<Choice | undefined>(start ? { id: start } : undefined);
  const [options, setOptions] = useState<Record<string, string>>({});
  const [faults, setFaults] = useState<Fault[]>([]);
  const editing = (name: string) => ({
    value: options[name] ?? "",
    onChange: (value: string) => setOptions({ ...options, [name]: value }),
  });

  const build = async (): Promise<Proposal> => {
    setFaults([]);
    const chosen = required("file", file, "Choose a file.");
    if (chosen.size > MOST_BYTES) throw new FieldError("file", "The file is larger than 8 MiB. Split it into several.");
    // What is saved must be what was previewed, whatever becomes of the file.
    const bytes = await chosen.arrayBuffer().catch(() => {
      throw new FieldError("file", "The file has changed since you chose it. Choose it again.");
    });
    const query = { ...options, type: type.name, parent: parent?.id === ROOT ? undefined : parent?.id };
    return {
      send: (how) =>
        send<Outcome>("POST", "import", new Blob([bytes]), { ...query, ...how }).catch((error: unknown) => {
          const found = faultsOf(error);
          if (found.length === 0 || !how.dry_run) throw error;
          setFaults(found);
          throw new FieldError("file", `Nothing was imported. The table shows ${counted(found.length, "problem")}.`);
        }),
    };
  };

  const columns = ["id", "name", ...type.attributes.map(({ name }) => name)].join(", ");
  return (
    <ChangeDialog
      title={`Import ${lower(type.plural)}`}
      confirm="Import"
      isWide
      build={build}
      recap={({ rows }) => rows && <Rows rows={rows} />}
    >
      <Field
        name="file"
        label="CSV file"
        hint={
          <>
            Up to 10,000 rows, with the columns <code>{columns}</code>. Only <code>id</code> is needed. A row whose ID
            exists updates it.
          </>
        }
      >
        {(wiring) => (
          <input
            {...wiring}
            type="file"
            accept=".csv,.tsv,.txt,text/csv"
            onChange={(event) => setFile(event.target.files?.[0])}
          />
        )}
      </Field>
      {faults.length > 0 && <RowFaults faults={faults} />}
      {!given && type.isPlaced && (
        <ParentField type={type} label="New ones go into" value={parent} onChange={setParent} />
      )}
      <details>
        <summary>Options</summary>
        <div className="grid">
          {OPTIONS.map((option) => (
            <SelectField key={option.name} {...option} {...editing(option.name)} />
          ))}
          {TEXT_OPTIONS.map((option) => (
            <TextField key={option.name} {...option} {...editing(option.name)} />
          ))}
          <Check
            label="Take text as it stands"
            hint="Even such as 1.23E+15."
            value={options.verbatim === "true"}
            onChange={(isOn) => editing("verbatim").onChange(String(isOn))}
          />
        </div>
      </details>
    </ChangeDialog>
  );
}
