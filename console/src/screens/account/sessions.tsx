import type { ReactNode } from "react";

import { path, send } from "../../api/client";
import { useList } from "../../api/queries";
import type { Token } from "../../api/types";
import { Button } from "../../ui/button";
import { Time } from "../../ui/names";
import { Card } from "../../ui/page";
import { Badge, Empty } from "../../ui/states";
import { PagedTable } from "../../ui/table";
import { attempt } from "../../ui/toast";

// A browser's agent also names those that it descends from, so the order matters.
const BROWSERS = [
  ["Edg/", "Edge"],
  ["Firefox/", "Firefox"],
  ["Chrome/", "Chrome"],
  ["Safari/", "Safari"],
] as const;
const SYSTEMS = [
  ["Android", "Android"],
  ["iPhone", "iPhone"],
  ["Windows", "Windows"],
  ["Mac OS", "macOS"],
  ["Linux", "Linux"],
] as const;

function browserOf(agent = ""): string {
  const [browser, system] = [BROWSERS, SYSTEMS].map((known) => known.find(([mark]) => agent.includes(mark))?.[1]);
  return browser ? `${browser}${system ? ` on ${system}` : ""}` : agent || "Unknown";
}

/** The caller's own, or those of `of`. */
export function Sessions({ of }: { of?: string }): ReactNode {
  const pages = useList<Token>("sessions", { principal: of });
  const endAll = () => attempt(send("DELETE", "sessions", undefined, { principal: of }), "Signed out");
  return (
    <Card
      title="Sessions"
      actions={
        pages.items.some(({ current }) => !current) && (
          <Button onClick={endAll}>{of ? "End all" : "End all others"}</Button>
        )
      }
    >
      <PagedTable
        label="Sessions"
        pages={pages}
        keyOf={({ id }) => id}
        empty={<Empty title="Not signed in anywhere" />}
        columns={[
          {
            label: "Browser",
            cell: ({ agent, current }) => (
              <span className="row">
                {browserOf(agent)} {current && <Badge tone="info">This one</Badge>}
              </span>
            ),
          },
          { label: "Address", cell: ({ address }) => address },
          { label: "Signed in", cell: ({ created }) => <Time of={created} /> },
          { label: "Last used", cell: ({ last_used: used, created }) => <Time of={used ?? created} /> },
          {
            label: "Actions",
            isBare: true,
            cell: ({ id, current }) =>
              !current && (
                <Button look="small" onClick={() => attempt(send("DELETE", path`sessions/${id}`), "Signed out")}>
                  End
                </Button>
              ),
          },
        ]}
      />
    </Card>
  );
}
