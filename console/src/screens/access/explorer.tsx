// Why can, or can't, this person do that? The whole question is in the address.
import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";

import { send } from "../../api/client";
import { useEntity } from "../../api/lookup";
import type { Explanation } from "../../api/types";
import type { EntityType } from "../../model/catalog";
import { partsOf, typeOf } from "../../model/refs";
import { fromLocalInput, hasPassed, lower, toLocalInput } from "../../model/words";
import { usePlace } from "../../shell/place";
import { setParams, useAddress } from "../../shell/router";
import { useCatalog } from "../../shell/session";
import { Check, SelectField, TextField } from "../../ui/fields";
import { Card } from "../../ui/page";
import { Picker } from "../../ui/picker";
import { usePrincipalSource } from "../../ui/sources";
import { Empty, Notice, Pending } from "../../ui/states";
import { ResourcePicker } from "./access-search";
import { Answer } from "./answer";
import { askingAbout } from "./summary";

/** An action on the resource, or as `type:action` on what the host keeps beneath it. */
function actionOptions(type: EntityType, hosted: EntityType[]): [string, string][] {
  return [
    ...[...type.actions, ...type.bundles].map((action): [string, string] => [action, type.labelOf(action)]),
    ...hosted.flatMap((child) =>
      ["read", "create", ...(child.record.actions ?? [])].map((action): [string, string] => [
        `${child.name}:${action}`,
        `${child.labelOf(action)} its ${lower(child.plural)}`,
      ]),
    ),
  ];
}

export function Explorer(): ReactNode {
  const catalog = useCatalog();
  const place = usePlace();
  const { subject, resource, action: named, time, mfa } = useAddress().params;
  const found = useEntity(resource);
  const hosted = catalog.types.filter(
    ({ record, parents }) => record.external && parents.includes(typeOf(resource ?? "")),
  );
  const options = actionOptions(catalog.type(resource ?? ""), hosted);
  const [action, label] = options.find(([value]) => value === named) ?? options[0] ?? ["read", "Read"];
  const child = hosted.find(({ name }) => action.startsWith(`${name}:`));

  // What has been deleted since has no scope of its own any more.
  const audited = found.data?.audited_in ?? (place.can("read_audit") ? place.ref : undefined);
  const asking = time ? audited && { as_of: time, scope: partsOf(audited) } : askingAbout(found.data);
  const isFuture = time !== undefined && !hasPassed(time);
  const body =
    subject && resource && asking && !isFuture && !found.isPending
      ? {
          subject: partsOf(subject),
          action: { name: child ? action.slice(child.name.length + 1) : action },
          resource: child ? { type: child.name, id: "any", properties: { parent: resource } } : partsOf(resource),
          context: { mfa: mfa !== "no" },
          options: asking,
        }
      : undefined;
  const query = useQuery({
    queryKey: ["explain", body],
    queryFn: () => send<Explanation>("POST", "explain", body),
    enabled: body !== undefined,
  });

  return (
    <>
      <Card title="Why can, or can't, someone do that?" padded>
        <div className="grid">
          <Picker
            name="subject"
            label="Who"
            source={usePrincipalSource(false)}
            value={subject ? { id: subject } : undefined}
            onChange={(choice) => setParams({ subject: choice?.id })}
          />
          <ResourcePicker value={resource} onChange={(ref) => setParams({ resource: ref })} />
          <SelectField
            name="action"
            label="Action"
            value={action}
            options={options}
            onChange={(value) => setParams({ action: value })}
          />
          {place.canSomewhere("read_audit") && (
            <TextField
              name="time"
              label="At a past time"
              hint="Empty means now."
              type="datetime-local"
              step="1"
              value={toLocalInput(time)}
              onChange={(value) => setParams({ time: fromLocalInput(value) })}
            />
          )}
        </div>
        <Check
          label="They signed in with a second factor"
          value={mfa !== "no"}
          onChange={(isOn) => setParams({ mfa: isOn ? undefined : "no" })}
        />
      </Card>
      {!subject || !resource ? (
        <Card>
          <Empty title="Choose someone and a resource">
            The answer shows the way from the person to the resource, or where it breaks.
          </Empty>
        </Card>
      ) : isFuture ? (
        <Notice tone="warning">That time has not come yet. Choose one in the past.</Notice>
      ) : !body && found.isSuccess ? (
        <Notice tone="warning">You may not ask about other people's access to this.</Notice>
      ) : query.data ? (
        <Answer
          explanation={query.data}
          subject={subject}
          resource={resource}
          label={child ? `${child.labelOf(body?.action.name ?? "")} on ${lower(child.plural)} of` : `${label} on`}
          time={time}
        />
      ) : (
        <Pending query={found.isError ? found : query} />
      )}
    </>
  );
}
