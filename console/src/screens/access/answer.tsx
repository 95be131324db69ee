// An explanation, drawn: each way from the person to the resource.
import type { ReactNode } from "react";

import type { ActionFinding, Explanation, GrantFinding, IconName } from "../../api/types";
import { formatTime, humanize } from "../../model/words";
import { useCatalog } from "../../shell/session";
import { Icon } from "../../ui/icon";
import { Name, RoleName, Who } from "../../ui/names";
import { Card } from "../../ui/page";
import { Notice } from "../../ui/states";
import { RuleFindings } from "../rules/rule-sentence";

const REASONS = new Map([
  ["granted", "A role gives it."],
  ["no_grant", "None of their roles gives it here."],
  ["sealed", "A role of theirs would give it, but it was given outside a sealed place."],
  ["rule_denied", "A role gives it, but a rule denies it."],
  ["no_rule", "A role gives it, but rules are on here and none allows it."],
  ["inactive_subject", "They are suspended."],
  ["unknown_resource", "It did not exist."],
  ["unknown_action", "There is no such action."],
]);

interface StopProps {
  kind: string;
  icon: IconName;
  isBarrier?: boolean;
  children: ReactNode;
}

function Stop({ kind, icon, isBarrier, children }: StopProps): ReactNode {
  return (
    <li className={isBarrier ? "barrier" : undefined}>
      <div>
        <small className="muted row">
          <Icon name={icon} /> {kind}
        </small>
        <strong>{children}</strong>
      </div>
    </li>
  );
}

function obstacleOf(obstacle: NonNullable<GrantFinding["obstacles"]>[number], finding: GrantFinding): ReactNode {
  switch (obstacle) {
    case "expired":
      return `It expired on ${formatTime(finding.grant.until ?? "")}.`;
    case "suspended":
      return (
        <>
          It was given at <Name of={finding.grant.at} />, which is suspended.
        </>
      );
    case "sealed":
      return (
        <>{finding.seal ? <Name of={finding.seal} /> : "A place on the way"} is sealed against roles from above.</>
      );
    case "role_condition":
      return (
        <>
          The role needs <code>{finding.role_condition}</code>.
        </>
      );
    case "permission_condition":
      return (
        <>
          The permission needs <code>{finding.permission_condition}</code>.
        </>
      );
  }
}

interface WayProps {
  finding: GrantFinding;
  subject: string;
  resource: string;
  isRuledOut?: boolean;
}

function Way({ finding, subject, resource, isRuledOut }: WayProps): ReactNode {
  const catalog = useCatalog();
  const { grant, groups = [], obstacles = [] } = finding;
  const entity = (ref: string) => (
    <Stop key={ref} kind={catalog.type(ref).label} icon={catalog.type(ref).icon}>
      <Name of={ref} />
    </Stop>
  );
  const between = finding.way.filter((ref) => ref !== grant.at && ref !== resource && ref.includes(":")).reverse();
  return (
    <div className="stack">
      <ol
        className={obstacles.length > 0 ? "way broken" : "way"}
        aria-label={obstacles.length > 0 ? "A way that is closed" : "The way"}
      >
        {entity(subject)}
        {groups.slice(0, 1).map(entity)}
        {groups.length === 0 && grant.to !== subject && (
          <Stop kind="One of" icon="people">
            <Who who={grant.to} holding={grant.holding} />
          </Stop>
        )}
        <Stop kind="Role" icon="shield">
          <RoleName of={grant.role} />
          {finding.permission_role !== grant.role && (
            <small className="muted">
              through <RoleName of={finding.permission_role} />
            </small>
          )}
        </Stop>
        {[...new Set([grant.at, ...between, resource])].map(entity)}
        {isRuledOut && (
          <Stop kind="Rules" icon="rules" isBarrier>
            Do not allow it
          </Stop>
        )}
      </ol>
      {obstacles.map((obstacle) => (
        <p key={obstacle} className="fault">
          {obstacleOf(obstacle, finding)}
        </p>
      ))}
    </div>
  );
}

function Finding({
  finding,
  title,
  ...ends
}: {
  finding: ActionFinding;
  title: string;
  subject: string;
  resource: string;
}): ReactNode {
  const { grants, near_misses: misses, scopes } = finding;
  if (grants.length + misses.length + scopes.length === 0) return null;
  return (
    <Card title={title} padded>
      {grants.map((one, index) => (
        <Way key={index} isRuledOut={finding.failed_step === "rules"} finding={one} {...ends} />
      ))}
      {misses.length > 0 && <h3>Roles that nearly give it</h3>}
      {misses.map((one, index) => (
        <Way key={index} finding={one} {...ends} />
      ))}
      {scopes.length > 0 && <h3>Rules</h3>}
      <RuleFindings scopes={scopes} />
      {finding.truncated && <p className="muted">There are more than are shown here.</p>}
    </Card>
  );
}

interface AnswerProps {
  explanation: Explanation;
  subject: string;
  resource: string;
  /** As in "Read on". */
  label: string;
  time?: string;
}

export function Answer({ explanation, subject, resource, label, time }: AnswerProps): ReactNode {
  const { decision, reason, actions } = explanation;
  const verb = time ? (decision ? "had" : "did not have") : decision ? "has" : "does not have";
  return (
    <section className="stack wide" aria-label="Answer">
      <Notice tone={decision ? "success" : "danger"}>
        <strong>
          {time && `On ${formatTime(time)}, `}
          <Name of={subject} plain /> {verb} {label} <Name of={resource} plain />.
        </strong>{" "}
        {REASONS.get(reason) ?? `A condition of their role is not met: ${humanize(reason)}.`}
      </Notice>
      {actions.map((finding) => (
        <Finding
          key={finding.action}
          finding={finding}
          subject={subject}
          resource={resource}
          title={actions.length > 1 ? humanize(finding.action) : "How it is decided"}
        />
      ))}
    </section>
  );
}
