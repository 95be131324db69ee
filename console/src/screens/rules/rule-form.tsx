import { useState, type ReactNode } from "react";

import { get } from "../../api/client";
import { useEntity } from "../../api/lookup";
import type { Change, Page, Rule } from "../../api/types";
import { ChangeDialog } from "../../changes/change-dialog";
import type { Catalog, EntityType } from "../../model/catalog";
import { typeOf } from "../../model/refs";
import { counted, lower } from "../../model/words";
import { useCatalog } from "../../shell/session";
import { Segments } from "../../ui/button";
import { Check, FieldGroup, SelectField, toggled } from "../../ui/fields";
import { required } from "../../ui/form";
import { MultiPicker, type Choice, type Source } from "../../ui/picker";
import { fixed, joined, useEntitySource } from "../../ui/sources";
import { Notice } from "../../ui/states";
import { audienceOf, useAudiences } from "./audiences";
import { ruleKey, RuleSentence } from "./rule-sentence";

/** Those that are ruled come first. */
export function ruleableTypes(catalog: Catalog, scope: string, ruled: string[]): EntityType[] {
  const rank = (type: EntityType) => Number(!ruled.includes(type.name));
  return catalog.types
    .filter(({ name }) => catalog.canBeBeneath(name, typeOf(scope)))
    .sort((a, b) => rank(a) - rank(b));
}

function ActionBoxes({
  type,
  value,
  onChange,
}: {
  type: EntityType;
  value: string[];
  onChange: (actions: string[]) => void;
}): ReactNode {
  return (
    <FieldGroup name="actions" label="Actions">
      <div className="grid narrow">
        {type.inOrder([...type.actions, ...type.bundles]).map((action) => (
          <Check
            key={action}
            label={type.labelOf(action)}
            value={value.includes(action)}
            onChange={(isOn) => onChange(toggled(value, action, isOn))}
          />
        ))}
      </div>
    </FieldGroup>
  );
}

async function rulesFor(at: string, who: string, resources: Choice[]): Promise<Rule[]> {
  const found: Rule[] = [];
  const resource = resources.length === 1 ? resources[0]?.id : undefined;
  let cursor = "";
  do {
    const page = await get<Page<Rule>>("rules", { at, who, resource, cursor, limit: 1000 });
    found.push(...page.results);
    cursor = page.next_cursor;
  } while (cursor);
  return found;
}

/** One rule for each principal and each resource. */
export function NewRules({ at, resource }: { at: string; resource?: Choice }): ReactNode {
  const catalog = useCatalog();
  const ruled = useEntity(at).data?.record?.ruled ?? [];
  const types = ruleableTypes(catalog, at, ruled);
  const [typeName, setTypeName] = useState(resource && typeOf(resource.id));
  const type = catalog.type(typeName ?? types[0]?.name ?? "");
  const [effect, setEffect] = useState<Rule["effect"]>("allow");
  const [audiences, setAudiences] = useState<Choice[]>([]);
  const [resources, setResources] = useState<Choice[]>(resource ? [resource] : []);
  const [actions, setActions] = useState<string[]>([]);
  const stored = useEntitySource()([type], { within: at });
  const every = fixed([{ id: `${type.name}:*`, label: `All ${lower(type.plural)}` }]);

  // The rules themselves can hide a resource from whoever manages them.
  const byId: Source = {
    key: ["by id", stored.key],
    load: async (text) => {
      const isUnseen = text !== "" && (await stored.load(text)).choices.length === 0;
      return {
        choices: isUnseen
          ? [{ id: `${type.name}:${text}`, label: text, hint: `The ${lower(type.label)} with exactly this ID` }]
          : [],
        more: false,
      };
    },
  };

  const build = async (): Promise<Change> => {
    const whom = required("who", audiences, "Choose at least one.").map(audienceOf);
    required("resource", resources, "Choose at least one.");
    required("actions", actions, "Tick at least one.");
    // A rule that exists keeps its actions: to drop one from a deny would allow it.
    const existing = await Promise.all(
      [...new Set(whom.map(({ who }) => who))].map((who) => rulesFor(at, who, resources)),
    );
    const before = new Map(existing.flat().map((rule) => [ruleKey(rule), rule.actions]));
    const rules = whom.flatMap((audience) =>
      resources.map(({ id }) => {
        const identity = { at, effect, ...audience, resource: id };
        const earlier = before.get(ruleKey(identity)) ?? [];
        return { ...identity, actions: typeof earlier === "string" ? earlier : [...new Set([...earlier, ...actions])] };
      }),
    );
    return { put: { rules } };
  };

  const count = counted(audiences.length * resources.length, "rule");
  return (
    <ChangeDialog title="New rules" confirm={`Save ${count}`} build={build}>
      <Segments
        label="Effect"
        value={effect}
        onChange={(value) => setEffect(value as Rule["effect"])}
        options={[
          ["allow", "Allow"],
          ["deny", "Deny"],
        ]}
      />
      <MultiPicker name="who" label="For" source={useAudiences(at)} value={audiences} onChange={setAudiences} />
      <SelectField
        name="type"
        label="Kind of resource"
        value={type.name}
        options={types.map(({ name, plural }) => [name, plural])}
        onChange={(name) => {
          setTypeName(name);
          setResources([]);
          setActions([]);
        }}
      />
      {!ruled.includes(type.name) && (
        <Notice>Rules are off for {lower(type.plural)}, so these have no effect until you switch them on.</Notice>
      )}
      <MultiPicker
        name="resource"
        label="On"
        source={joined(every, stored, byId)}
        value={resources}
        onChange={setResources}
      />
      <ActionBoxes type={type} value={actions} onChange={setActions} />
    </ChangeDialog>
  );
}

export function EditRule({ rule }: { rule: Rule }): ReactNode {
  const type = useCatalog().type(rule.resource);
  const [actions, setActions] = useState(typeof rule.actions === "string" ? type.actions : rule.actions);
  const build = (): Change => {
    const isAll = type.actions.every((action) => actions.includes(action));
    return {
      put: {
        rules: [
          { ...rule, actions: isAll ? "all" : required("actions", actions, "Tick at least one, or delete the rule.") },
        ],
      },
    };
  };
  return (
    <ChangeDialog title="Change rule" build={build}>
      <p>
        <RuleSentence rule={rule} plain />
      </p>
      <ActionBoxes type={type} value={actions} onChange={setActions} />
    </ChangeDialog>
  );
}
