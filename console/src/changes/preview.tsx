// Who would gain and lose what, in the model's own labels.
import { Minus, Plus } from "lucide-react";
import type { ReactNode } from "react";

import type { Outcome, Preview, PreviewGroup } from "../api/types";
import type { Catalog } from "../model/catalog";
import { ROOT } from "../model/refs";
import { counted, formatTime, listed, lower } from "../model/words";
import { EditSentence } from "../screens/history/edit-sentence";
import { useCatalog } from "../shell/session";
import { Quoted } from "../ui/form";
import { Name, RoleName, Who } from "../ui/names";
import { Notice } from "../ui/states";

const FIRST_GROUPS = 6;
const NAMED_ACTIONS = 4;
const NAMED_EDITS = 10;

export function changesAccess(preview: Preview | undefined): boolean {
  return preview !== undefined && (preview.groups.length > 0 || preview.deadline_count > 0 || !preview.exact);
}

/** As in "12 people lose Run on 340 commands". */
function sentenceOf(group: PreviewGroup, isExact: boolean, catalog: Catalog): string {
  const type = catalog.type(group.resource_type);
  const who =
    group.subject_type === null
      ? "Anonymous visitors"
      : `${isExact ? "" : "At least "}${catalog.type(group.subject_type).count(group.subjects)}`;
  const isOne = group.subject_type !== null && group.subjects === 1;
  const verb = group.effect.startsWith("may_") ? group.effect.replace("_", " ") : group.effect + (isOne ? "s" : "");
  const labels = type.inOrder(group.actions).map((action) => type.labelOf(action));
  const actions =
    labels.length > NAMED_ACTIONS + 1
      ? [...labels.slice(0, NAMED_ACTIONS), `${labels.length - NAMED_ACTIONS} more`]
      : labels;
  const what = group.stored
    ? type.count(group.resources)
    : `${lower(type.plural)} in ${counted(group.resources, "place")}`;
  const isEverything = type.actions.every((action) => group.actions.includes(action));
  return `${who} ${verb} ${isEverything ? "every action" : listed(actions)} on ${isExact ? "" : "at least "}${what}`;
}

/** The names that a change gives to entities which do not exist yet. */
export type NewNames = Map<string, string>;

function Group({ group, isExact, names }: { group: PreviewGroup; isExact: boolean; names: NewNames }): ReactNode {
  const catalog = useCatalog();
  const isLoss = group.effect.endsWith("lose");
  const named = (ref: string) => <Name of={ref} known={names.get(ref)} plain />;
  return (
    <li className={group.effect}>
      {isLoss ? <Minus /> : <Plus />}
      <details>
        <summary>{sentenceOf(group, isExact, catalog)}</summary>
        <p className="muted">
          {listed(group.actions.map((action) => catalog.type(group.resource_type).labelOf(action)))}
          {group.effect.startsWith("may_") && ", depending on a condition or on the time"}
          {group.pairs < group.subjects * group.resources && `, in ${counted(group.pairs, "pair")}`}. For example:
        </p>
        <ul>
          {group.examples.map((example, index) => (
            <li key={index}>
              {example.subject === null ? "Anyone" : named(example.subject)} {example.resource ? "on" : "in"}{" "}
              {named(example.resource ?? example.parent ?? example.group ?? ROOT)}
            </li>
          ))}
        </ul>
      </details>
    </li>
  );
}

export function Effects({ preview, names = new Map() }: { preview: Preview; names?: NewNames }): ReactNode {
  const list = (groups: PreviewGroup[]) => (
    <ul className="effects">
      {groups.map((group, index) => (
        <Group key={index} group={group} isExact={preview.exact} names={names} />
      ))}
    </ul>
  );
  // A loss is never folded away.
  const first = Math.max(FIRST_GROUPS, preview.groups.findLastIndex(({ effect }) => effect.endsWith("lose")) + 1);
  const rest = preview.groups.slice(first);
  return (
    <section className="stack" aria-label="Preview">
      {!changesAccess(preview) && <Notice>As things stand now, this changes no access that you can see.</Notice>}
      {!preview.exact && (
        <Notice tone="warning">This change is too large to count in full. More may be affected.</Notice>
      )}
      {preview.groups.length > 0 && list(preview.groups.slice(0, first))}
      {rest.length > 0 && (
        <details>
          <summary>{counted(rest.length, "more gain")}</summary>
          {list(rest)}
        </details>
      )}
      {preview.deadlines.map(({ grant, after }, index) => (
        <p key={index}>
          <RoleName of={grant.role} /> for <Who who={grant.to} holding={grant.holding} plain /> will{" "}
          {after ? `end on ${formatTime(after)}` : "no longer end"}.
        </p>
      ))}
      {preview.limited && changesAccess(preview) && (
        <p className="muted">Only people and things that you can see are counted.</p>
      )}
    </section>
  );
}

/** All that a dry run tells. */
export function Consequences({ outcome, names }: { outcome: Outcome; names?: NewNames }): ReactNode {
  const unnamed = Math.max(0, outcome.implied.length - NAMED_EDITS) + (outcome.implied_unlisted ?? 0);
  return (
    <>
      {outcome.warnings?.map(({ path, row, message }, index) => (
        <Notice key={index} tone="warning">
          <Quoted text={row ? `In ${path ?? ""}: ${message}` : message} />
        </Notice>
      ))}
      {outcome.preview && <Effects preview={outcome.preview} names={names} />}
      {outcome.implied.length > 0 && (
        <details>
          <summary>
            {counted(outcome.implied.length + (outcome.implied_unlisted ?? 0), "other record")} would change with it
          </summary>
          <ul className="plain">
            {outcome.implied.slice(0, NAMED_EDITS).map((edit, index) => (
              <li key={index}>
                <EditSentence edit={edit} plain />
              </li>
            ))}
            {unnamed > 0 && <li className="muted">And {counted(unnamed, "other")}</li>}
          </ul>
        </details>
      )}
    </>
  );
}
