import { Plus } from "lucide-react";
import { useState, type ReactNode } from "react";

import type { Change } from "../../api/types";
import { ChangeDialog, ConfirmChange } from "../../changes/change-dialog";
import { roleLabel, type EntityType } from "../../model/catalog";
import { listed } from "../../model/words";
import { useCatalog } from "../../shell/session";
import { Button } from "../../ui/button";
import { Dialog, useOpen } from "../../ui/dialog";
import { TextArea, TextField } from "../../ui/fields";
import { EVERY_FAULT, FieldError } from "../../ui/form";
import { Menu } from "../../ui/menu";
import { Card } from "../../ui/page";
import { Badge, Notice } from "../../ui/states";
import { Table } from "../../ui/table";
import { Allows } from "../roles/roles";

type Part = "types" | "roles";
const NOUNS = { types: "type", roles: "role" };
const EXAMPLES = {
  types: { parents: ["platform"], attrs: {} },
  roles: { permissions: [{ types: "all", actions: ["read"] }] },
};

function parsed(text: string): object {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw new FieldError(EVERY_FAULT, `This is not JSON: ${error instanceof Error ? error.message : ""}`);
  }
  if (typeof value === "object" && value !== null && !Array.isArray(value)) return value;
  throw new FieldError(EVERY_FAULT, "This must be an object, between { and }.");
}

/** Without a key, a new one. */
function Definition({ part, of }: { part: Part; of?: string }): ReactNode {
  const { model } = useCatalog();
  const stored: object | undefined = of === undefined ? undefined : model[part][of];
  const [key, setKey] = useState(of ?? "");
  const [text, setText] = useState(JSON.stringify(stored ?? (of ? {} : EXAMPLES[part]), null, 2));
  const build = (): Change => {
    if (!of && Object.hasOwn(model[part], key))
      throw new FieldError("key", `There is a ${NOUNS[part]} with this name already.`);
    // A change keeps the fields that it does not give, and here what is left out must go.
    const cleared = Object.fromEntries(Object.keys(stored ?? {}).map((field) => [field, null]));
    return { put: { [part]: { [key]: { ...cleared, ...parsed(text) } } } };
  };
  return (
    <ChangeDialog title={of ? `Edit ${of}` : `New ${NOUNS[part]}`} isWide build={build}>
      {!of && (
        <TextField
          name="key"
          label="Name"
          hint="Letters, digits and _."
          required
          autoFocus
          value={key}
          onChange={setKey}
        />
      )}
      <TextArea
        name={EVERY_FAULT}
        label="Definition"
        hint="JSON, with the fields of a model's document."
        isCode
        rows={18}
        value={text}
        onChange={setText}
      />
    </ChangeDialog>
  );
}

function traitsOf({ record, isScope, isGroup }: EntityType): string[] {
  const traits = {
    Scope: isScope,
    Sealed: record.sealed,
    Principal: record.principal,
    Group: isGroup,
    External: record.external,
  };
  return Object.entries(traits)
    .filter(([, has]) => has)
    .map(([trait]) => trait);
}

export function ModelView(): ReactNode {
  const catalog = useCatalog();
  const open = useOpen();
  const isEditable = !catalog.hasSeals;
  const add = (part: Part) =>
    isEditable && (
      <Button icon={Plus} onClick={() => open(<Definition part={part} />)}>
        New {NOUNS[part]}
      </Button>
    );
  const menu = (part: Part, key: string) => (
    <Menu
      label={`Actions for ${key}`}
      items={[
        isEditable
          ? { label: "Edit", run: () => open(<Definition part={part} of={key} />) }
          : {
              label: "Show definition",
              run: () =>
                open(
                  <Dialog title={key}>
                    <pre className="fields" tabIndex={0}>
                      {JSON.stringify(catalog.model[part][key] ?? {}, null, 2)}
                    </pre>
                  </Dialog>,
                ),
            },
        isEditable &&
          key !== "platform" && {
            label: "Delete",
            isDanger: true,
            run: () =>
              open(
                <ConfirmChange
                  title={`Delete ${key}`}
                  confirm="Delete"
                  isDanger
                  change={{ delete: { [part]: [key] } }}
                />,
              ),
          },
      ]}
    />
  );
  return (
    <>
      {!isEditable && (
        <Notice>
          This model has a sealed type, so only the operator changes it, with <code>ambit import</code>. A seal would be
          worth nothing if staff could redefine it.
        </Notice>
      )}
      <Card title="Types" actions={add("types")}>
        <Table
          label="Types"
          items={[catalog.platform, ...catalog.types]}
          keyOf={({ name }) => name}
          columns={[
            {
              label: "Type",
              cell: (type) => (
                <>
                  <strong>{type.label}</strong>{" "}
                  <small>
                    <code>{type.name}</code>
                  </small>
                </>
              ),
            },
            {
              label: "Kind",
              cell: (type) => (
                <span className="row">
                  {traitsOf(type).map((trait) => (
                    <Badge key={trait}>{trait}</Badge>
                  ))}
                </span>
              ),
            },
            { label: "Belongs to", cell: ({ parents }) => parents.map((name) => catalog.type(name).label).join(", ") },
            { label: "Attributes", cell: (type) => listed(type.attributes.map(({ name }) => type.labelOf(name))) },
            {
              label: "Own actions",
              cell: (type) => listed((type.record.actions ?? []).map((action) => type.labelOf(action))),
            },
            { label: "Edit", isBare: true, cell: ({ name }) => menu("types", name) },
          ]}
        />
      </Card>
      <Card title="Built-in roles" actions={add("roles")}>
        <Table
          label="Built-in roles"
          items={[...catalog.roles]}
          keyOf={([key]) => key}
          columns={[
            {
              label: "Role",
              cell: ([key, role]) => (
                <>
                  <strong>{roleLabel(role)}</strong>{" "}
                  <small>
                    <code>{key}</code>
                  </small>
                </>
              ),
            },
            { label: "Allows", cell: ([, role]) => <Allows role={role} /> },
            { label: "Edit", isBare: true, cell: ([key]) => menu("roles", key) },
          ]}
        />
      </Card>
    </>
  );
}
