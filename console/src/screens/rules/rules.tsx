import { Plus } from "lucide-react";
import type { ReactNode } from "react";

import { useEntity } from "../../api/lookup";
import { useList } from "../../api/queries";
import type { Rule } from "../../api/types";
import { ConfirmChange } from "../../changes/change-dialog";
import type { EntityType } from "../../model/catalog";
import { typeOf } from "../../model/refs";
import { lower } from "../../model/words";
import { usePlace } from "../../shell/place";
import { setParams, useAddress } from "../../shell/router";
import { useCatalog } from "../../shell/session";
import { Button } from "../../ui/button";
import { useOpen } from "../../ui/dialog";
import { Check } from "../../ui/fields";
import { Menu } from "../../ui/menu";
import { Resource, Who } from "../../ui/names";
import { Card } from "../../ui/page";
import { Picker } from "../../ui/picker";
import { useEntitySource, usePrincipalSource } from "../../ui/sources";
import { Badge, Empty, Pending } from "../../ui/states";
import { PagedTable } from "../../ui/table";
import { ChoosePlace } from "../roles/roles";
import { EditRule, NewRules, ruleableTypes } from "./rule-form";
import { actionsOf, Effect, ruleKey, RuleSentence } from "./rule-sentence";
import { SwitchOff, SwitchOn } from "./switching";

function RuleTable({ ruled }: { ruled: EntityType[] }): ReactNode {
  const catalog = useCatalog();
  const place = usePlace();
  const open = useOpen();
  const { who, resource } = useAddress().params;
  const pages = useList<Rule>("rules", { at: place.ref, who, resource });
  const remove = (rule: Rule) =>
    open(
      <ConfirmChange title="Delete rule" confirm="Delete" isDanger change={{ delete: { rules: [rule] } }}>
        <p>
          <RuleSentence rule={rule} plain />
        </p>
      </ConfirmChange>,
    );
  return (
    <Card
      title="Rules"
      about="The most specific rule wins, and no rule means no. A rule never adds to what a role allows."
      actions={
        <Button look="primary" icon={Plus} onClick={() => open(<NewRules at={place.ref} />)}>
          New rules
        </Button>
      }
    >
      <div className="toolbar inline">
        <Picker
          name="who"
          label="For"
          none="Anyone"
          source={usePrincipalSource(true)}
          value={who ? { id: who } : undefined}
          onChange={(choice) => setParams({ who: choice?.id })}
        />
        <Picker
          name="resource"
          label="On"
          none="Anything"
          source={useEntitySource()(ruled, place.filter)}
          value={resource ? { id: resource } : undefined}
          onChange={(choice) => setParams({ resource: choice?.id })}
        />
      </div>
      <PagedTable
        label="Rules"
        pages={pages}
        keyOf={ruleKey}
        empty={
          <Empty title={(who ?? resource) ? "No rule names that" : "No rules yet"}>
            Rules narrow what roles allow, for single people or resources.
          </Empty>
        }
        columns={[
          { label: "Effect", cell: (rule) => <Effect rule={rule} /> },
          { label: "For", cell: (rule) => <Who {...rule} /> },
          { label: "Actions", cell: (rule) => actionsOf(rule, catalog) },
          {
            label: "On",
            cell: (rule) => (
              <span className="row">
                <Resource of={rule.resource} />{" "}
                {!ruled.some(({ name }) => name === typeOf(rule.resource)) && <Badge>Rules are off</Badge>}
              </span>
            ),
          },
          {
            label: "Edit",
            isBare: true,
            cell: (rule) => (
              <Menu
                label="Actions for this rule"
                items={[
                  { label: "Change actions", run: () => open(<EditRule rule={rule} />) },
                  { label: "Delete", isDanger: true, run: () => remove(rule) },
                ]}
              />
            ),
          },
        ]}
      />
    </Card>
  );
}

export function Rules(): ReactNode {
  const catalog = useCatalog();
  const place = usePlace();
  const open = useOpen();
  const scope = useEntity(place.ref);
  if (!place.can("manage_rules")) return <ChoosePlace what="rules" />;
  if (!scope.data) return <Pending query={scope} />;
  // To write `ruled` without having read it would switch off the rest.
  const ruled = scope.data.record && (scope.data.record.ruled ?? []);
  const toggle = (type: EntityType, isOn: boolean) => {
    const props = { scope: place.ref, type, ruled: ruled ?? [] };
    open(isOn ? <SwitchOn {...props} /> : <SwitchOff {...props} />);
  };
  return (
    <>
      {ruled && (
        <Card
          title="Rules are on for"
          about={`Elsewhere in this ${lower(catalog.type(place.ref).label)}, roles alone decide.`}
          padded
        >
          <div className="row switches">
            {ruleableTypes(catalog, place.ref, ruled).map((type) => (
              <Check
                key={type.name}
                role="switch"
                label={type.plural}
                value={ruled.includes(type.name)}
                onChange={(isOn) => toggle(type, isOn)}
              />
            ))}
          </div>
        </Card>
      )}
      <RuleTable ruled={(ruled ?? []).map((name) => catalog.type(name))} />
    </>
  );
}
