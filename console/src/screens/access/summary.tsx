// Everyone's access to one resource, or one principal's to everything, with the grounds.
import { useState, type ReactNode } from "react";

import { send } from "../../api/client";
import { PAGE_SIZE, usePages } from "../../api/queries";
import type { ActionFinding, LookedUp, Summary, SummaryEntry } from "../../api/types";
import type { EntityType } from "../../model/catalog";
import { partsOf } from "../../model/refs";
import { listed, lower } from "../../model/words";
import { useCatalog } from "../../shell/session";
import { SelectField } from "../../ui/fields";
import { Name } from "../../ui/names";
import { Badge, Empty } from "../../ui/states";
import { OnePage } from "../../ui/table";
import { RuleFindings } from "../rules/rule-sentence";
import { GrantSentence } from "./grant-dialog";
import { grantKey } from "./grant-columns";

/** The options with which the caller may ask about others: none with `decide`, or else an auditor's. */
export type Asking = { as_of?: string; scope?: { type: string; id: string } };

export function askingAbout(found: LookedUp | null | undefined): Asking | undefined {
  if (found?.decides) return {};
  return found?.audited_in ? { as_of: "now", scope: partsOf(found.audited_in) } : undefined;
}

/** Findings that have the same grounds stand together. */
function byGrounds(findings: ActionFinding[]): ActionFinding[][] {
  const groups = new Map<string, ActionFinding[]>();
  for (const finding of findings) {
    const key = JSON.stringify([finding.decision, finding.grants.map(({ grant }) => grant), finding.scopes]);
    groups.set(key, [...(groups.get(key) ?? []), finding]);
  }
  return [...groups.values()];
}

function Grounds({ findings, type }: { findings: ActionFinding[]; type: EntityType }): ReactNode {
  const [first] = findings;
  if (!first) return null;
  return (
    <li className="stack">
      <strong>
        {first.decision ? "May" : "May not"}: {listed(findings.map(({ action }) => type.labelOf(action)))}
      </strong>
      <ul className="plain">
        {first.grants.map(({ grant }) => (
          <li key={grantKey(grant)}>
            <Badge>Role</Badge> <GrantSentence grant={grant} />
          </li>
        ))}
        {first.grants.length === 0 && (
          <li className="muted">It comes from a role further up, which you may not see.</li>
        )}
      </ul>
      <RuleFindings scopes={first.scopes} />
    </li>
  );
}

function Entry({ entry, type }: { entry: SummaryEntry; type: EntityType }): ReactNode {
  const [isOpen, setOpen] = useState(false);
  const allowed = entry.actions.filter(({ decision }) => decision);
  return (
    <li>
      <details onToggle={(event) => setOpen(event.currentTarget.open)}>
        <summary>
          <strong>{entry.name ? <bdi>{entry.name}</bdi> : <Name of={`${entry.type}:${entry.id}`} plain />}</strong>
          <span className="row">
            {allowed.length === type.actions.length ? (
              <Badge tone="success">Everything</Badge>
            ) : (
              allowed.map(({ action }) => (
                <Badge key={action} tone="success">
                  {type.labelOf(action)}
                </Badge>
              ))
            )}
          </span>
        </summary>
        {isOpen && (
          <ul className="grounds">
            {byGrounds(entry.actions).map((findings) => (
              <Grounds key={findings[0]?.action} findings={findings} type={type} />
            ))}
          </ul>
        )}
      </details>
    </li>
  );
}

interface SummaryProps {
  side: "resource" | "subject";
  of: string;
  asking: Asking;
  /** For the other side. The first is shown first. */
  types: EntityType[];
}

export function AccessSummary({ side, of, asking, types }: SummaryProps): ReactNode {
  const catalog = useCatalog();
  const [name, setName] = useState(types[0]?.name ?? "");
  const body = {
    [side]: partsOf(of),
    [side === "resource" ? "subject" : "resource"]: { type: name },
    context: { mfa: true },
    options: asking,
  };
  const pages = usePages(["summary", body], async (token) => {
    const reply = await send<Summary>("POST", `summary/${side}`, { ...body, page: { limit: PAGE_SIZE, token } });
    return { results: reply.results, next_cursor: reply.page?.next_token ?? "" };
  });
  const plural = lower(catalog.type(name).plural);
  return (
    <div className="card">
      <div className="toolbar inline">
        <SelectField
          name="type"
          label="Show"
          value={name}
          onChange={setName}
          options={types.map((type) => [type.name, type.plural])}
        />
        <span className="muted">As with a second factor. Open a row to see why.</span>
      </div>
      <OnePage
        pages={pages}
        empty={<Empty title={side === "resource" ? `No ${plural} have access` : `No access to any ${plural}`} />}
      >
        <ul className="summary" aria-label="Access">
          {pages.items.map((entry) => (
            <Entry
              key={entry.type + entry.id}
              entry={entry}
              type={catalog.type(side === "resource" ? of : entry.type)}
            />
          ))}
        </ul>
      </OnePage>
    </div>
  );
}
