import type { ReactNode } from "react";

import type { ActionFinding, Rule } from "../../api/types";
import type { Catalog } from "../../model/catalog";
import { listed } from "../../model/words";
import { useCatalog } from "../../shell/session";
import { Name, Resource, Who } from "../../ui/names";
import { Badge } from "../../ui/states";

export function ruleKey({ at, effect, who, holding, only, outside, resource }: Omit<Rule, "actions">): string {
  return [at, effect, who, holding, only, outside, resource].join("\t");
}

export function actionsOf({ actions, resource }: Rule, catalog: Catalog): string {
  const type = catalog.type(resource);
  const names = typeof actions === "string" ? type.actions : actions;
  return type.actions.every((action) => names.includes(action))
    ? "Everything"
    : listed(names.map((action) => type.labelOf(action)));
}

export function Effect({ rule }: { rule: Rule }): ReactNode {
  return rule.effect === "allow" ? <Badge tone="success">Allow</Badge> : <Badge tone="danger">Deny</Badge>;
}

export function RuleSentence({ rule, plain }: { rule: Rule; plain?: boolean }): ReactNode {
  return (
    <>
      <Effect rule={rule} /> {actionsOf(rule, useCatalog())} on <Resource of={rule.resource} plain={plain} /> for{" "}
      <Who {...rule} plain={plain} />
    </>
  );
}

export function RuleFindings({ scopes }: { scopes: ActionFinding["scopes"] }): ReactNode {
  return scopes.map(({ scope, winner, losers }) => (
    <ul key={scope} className="plain">
      <li>
        {winner ? (
          <RuleSentence rule={winner} />
        ) : (
          <>
            <Badge tone="danger">No rule</Badge> None of the rules of <Name of={scope} /> allows it
          </>
        )}
      </li>
      {losers.map((rule) => (
        <li key={ruleKey(rule)} className="muted">
          <RuleSentence rule={rule} /> (overruled)
        </li>
      ))}
    </ul>
  ));
}
