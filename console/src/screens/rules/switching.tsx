// Switching a scope's rules on and off for a type.
import { useQuery } from "@tanstack/react-query";
import { useState, type ReactNode } from "react";

import { send } from "../../api/client";
import { useGet } from "../../api/queries";
import type { Change, Outcome, Page, Rule } from "../../api/types";
import { ChangeDialog, ConfirmChange } from "../../changes/change-dialog";
import { Effects } from "../../changes/preview";
import type { EntityType } from "../../model/catalog";
import { lower } from "../../model/words";
import { Check } from "../../ui/fields";
import { Notice, Pending } from "../../ui/states";
import { RuleSentence } from "./rule-sentence";

interface SwitchProps {
  scope: string;
  type: EntityType;
  ruled: string[];
}

export function SwitchOn({ scope, type, ruled }: SwitchProps): ReactNode {
  const [choice, setChoice] = useState<boolean>();
  const general = useGet<Page<Rule>>("rules", { at: scope, who: "anyone", resource: `${type.name}:*` });
  const replaced = general.data?.results.find(({ effect, only, outside }) => effect === "allow" && !only && !outside);
  const hasBaseline = choice ?? (general.isSuccess && !replaced);
  const entities = [{ id: scope, ruled: [...ruled, type.name] }];
  const bare = useQuery({
    queryKey: ["bare switch", entities],
    queryFn: () => send<Outcome>("POST", "changes", { put: { entities }, dry_run: true }),
    gcTime: 0,
  });
  // It has the lowest rank, so every rule that is added later overrules it.
  const baseline = { at: scope, effect: "allow", who: "anyone", actions: "all", resource: `${type.name}:*` } as const;
  const build = (): Change => ({ put: { entities, rules: hasBaseline ? [baseline] : [] } });
  return (
    <ChangeDialog title={`Switch rules on for ${lower(type.plural)}`} confirm="Switch on" build={build}>
      <Notice tone="warning">
        Once rules are on, everything on {lower(type.plural)} is denied unless a rule allows it.
      </Notice>
      <h3>Without new rules</h3>
      {bare.data?.preview ? <Effects preview={bare.data.preview} /> : <Pending query={bare} />}
      <Check
        label="Add the baseline rule that keeps today's behaviour"
        hint={`It allows anyone what their roles allow on ${lower(type.plural)}. Other rules, old and new, narrow that.`}
        value={hasBaseline}
        onChange={setChoice}
      />
      {replaced && (
        <Notice tone={hasBaseline ? "warning" : "info"}>
          The baseline would replace this rule: <RuleSentence rule={replaced} plain />
        </Notice>
      )}
    </ChangeDialog>
  );
}

export function SwitchOff({ scope, type, ruled }: SwitchProps): ReactNode {
  const change = { put: { entities: [{ id: scope, ruled: ruled.filter((name) => name !== type.name) }] } };
  return (
    <ConfirmChange title={`Switch rules off for ${lower(type.plural)}`} confirm="Switch off" isDanger change={change}>
      <p>Roles alone will decide. The rules are kept, and have no effect until you switch them on again.</p>
    </ConfirmChange>
  );
}
