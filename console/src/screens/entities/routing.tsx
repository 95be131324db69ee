// Assigning and transferring, with what is still unassigned brought forward.
import type { ReactNode } from "react";

import { useGet } from "../../api/queries";
import type { Entity, Page } from "../../api/types";
import type { EntityType } from "../../model/catalog";
import { ROOT } from "../../model/refs";
import { usePlace } from "../../shell/place";
import { setParams, useAddress } from "../../shell/router";
import { Segments } from "../../ui/button";
import { Notice } from "../../ui/states";
import { EntityList } from "./entity-list";

export function Routing({ type }: { type: EntityType }): ReactNode {
  const place = usePlace();
  const pool = [place.ref, ROOT].find((ref) => type.isUnassigned(ref));
  const inPool = { within: pool, direct: true };
  const waiting = useGet<Page<Entity>>(
    "entities",
    { ...inPool, type: type.name, total: true, limit: 1 },
    pool !== undefined,
  ).data?.total;
  const showsPool = useAddress().params.show === "unassigned" && pool !== undefined;
  const offersPool = pool !== undefined && !place.filter.direct;
  const show = (what: string) => setParams({ show: what });
  return (
    <>
      {offersPool && !showsPool && Boolean(waiting) && (
        <Notice tone="warning">
          {type.count(waiting ?? 0)} {waiting === 1 ? "is" : "are"} unassigned.{" "}
          <button className="link" onClick={() => show("unassigned")}>
            Show
          </button>
        </Notice>
      )}
      <EntityList
        key={String(showsPool)}
        type={type}
        isRouting
        filter={showsPool ? inPool : place.filter}
        tools={
          offersPool && (
            <Segments
              label="Show"
              value={showsPool ? "unassigned" : ""}
              onChange={show}
              options={[
                ["", place.name],
                ["unassigned", "Unassigned"],
              ]}
            />
          )
        }
      />
    </>
  );
}
