import type { ReactNode } from "react";

import { useEntity } from "../../api/lookup";
import type { EntityType } from "../../model/catalog";
import { partsOf, ROOT } from "../../model/refs";
import { usePlace } from "../../shell/place";
import { setParams, useAddress } from "../../shell/router";
import { useCatalog } from "../../shell/session";
import { Segments } from "../../ui/button";
import { Card } from "../../ui/page";
import { Picker } from "../../ui/picker";
import { fixed, joined, useEntitySource, usePrincipalSource } from "../../ui/sources";
import { Empty } from "../../ui/states";
import { AccessSummary, askingAbout } from "./summary";

/** Those that the active scope's rules govern come first. */
export function useResourceTypes(): EntityType[] {
  const catalog = useCatalog();
  const place = usePlace();
  const ruled = useEntity(place.ref).data?.record?.ruled ?? [];
  const rank = (type: EntityType) =>
    ruled.includes(type.name) ? 0 : 1 + Number(type.isPerson || type.isGroup || type.isScope);
  return catalog.stored.filter(({ name }) => place.may(name, "read")).sort((a, b) => rank(a) - rank(b));
}

export function ResourcePicker({
  value,
  onChange,
}: {
  value: string | undefined;
  onChange: (ref: string | undefined) => void;
}): ReactNode {
  const place = usePlace();
  const itself = place.ref === ROOT ? [] : [{ id: place.ref, label: place.name }];
  const source = joined(useEntitySource()(useResourceTypes(), place.filter), fixed(itself));
  return (
    <Picker
      name="resource"
      label="Resource"
      source={source}
      value={value ? { id: value } : undefined}
      onChange={(choice) => onChange(choice?.id)}
    />
  );
}

export function AccessSearch(): ReactNode {
  const catalog = useCatalog();
  const place = usePlace();
  const { by = "", resource, subject } = useAddress().params;
  const principals = usePrincipalSource(false);
  const types = useResourceTypes();
  const found = useEntity(resource);
  const ofResource = askingAbout(found.data);
  const ofSubject = place.canSomewhere("decide")
    ? {}
    : { as_of: "now", scope: place.can("read_audit") ? partsOf(place.ref) : undefined };
  const prompt = (text: string) => (
    <Card>
      <Empty title={text}>You then see every action, with the roles and rules behind it.</Empty>
    </Card>
  );
  return (
    <>
      <Card padded>
        <Segments
          label="Search by"
          value={by}
          onChange={(side) => setParams({ by: side })}
          options={[
            ["", "By resource"],
            ["principal", "By principal"],
          ]}
        />
        {by ? (
          <Picker
            name="subject"
            label="Person or token"
            source={principals}
            value={subject ? { id: subject } : undefined}
            onChange={(choice) => setParams({ subject: choice?.id })}
          />
        ) : (
          <ResourcePicker value={resource} onChange={(ref) => setParams({ resource: ref })} />
        )}
      </Card>
      {by &&
        (subject ? (
          <AccessSummary
            key={subject + String(types[0]?.name)}
            side="subject"
            of={subject}
            asking={ofSubject}
            types={types}
          />
        ) : (
          prompt("Choose someone, to see what they can reach")
        ))}
      {!by && !resource && prompt("Choose a resource, to see who can reach it")}
      {!by && resource && ofResource && (
        <AccessSummary key={resource} side="resource" of={resource} asking={ofResource} types={catalog.principals} />
      )}
      {!by && found.isSuccess && !ofResource && (
        <Card>
          <Empty title="You may not ask who has access to this" />
        </Card>
      )}
    </>
  );
}
