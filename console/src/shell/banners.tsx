// What someone must know on every page.
import type { ReactNode } from "react";

import { useEntity } from "../api/lookup";
import { useGet } from "../api/queries";
import type { Page, Pass } from "../api/types";
import { formatTime } from "../model/words";
import { Name } from "../ui/names";
import { Notice } from "../ui/states";
import { addressOf, Link } from "./router";
import { useCatalog, useMe } from "./session";

// Newest first, and a scope makes at most so many a day.
const RECENT = { limit: 200 };

/** For those who run a sealed scope: who is in it, and who asks to be. */
function Visitors({ scope }: { scope: string }): ReactNode {
  const invites = useEntity(scope).data?.actions.includes("invite_support") ?? false;
  const tokens = useGet<Page<Pass>>("support-tokens", { scope, ...RECENT }, invites).data?.results ?? [];
  const requests = useGet<Page<Pass>>("emergency-requests", { scope, ...RECENT }, invites).data?.results ?? [];
  const review = <Link href={addressOf("support", { scope })}>Review</Link>;
  return (
    <>
      {[...tokens, ...requests]
        .filter(({ state }) => state === "open")
        .map((pass) => (
          <Notice key={pass.id} tone="warning">
            Platform staff (<Name of={pass.holder ?? pass.created_by} plain />) have support access to{" "}
            <Name of={scope} plain /> until {formatTime(pass.expires)}. {review}
          </Notice>
        ))}
      {requests
        .filter(({ state }) => state === "waiting")
        .map((pass) => (
          <Notice key={pass.id} tone="danger">
            Platform staff ask for emergency access to <Name of={scope} plain />. Unanswered, it opens on{" "}
            {formatTime(pass.opens ?? "")}. {review}
          </Notice>
        ))}
    </>
  );
}

export function Banners(): ReactNode {
  const me = useMe();
  const catalog = useCatalog();
  const sealed = (me.memberships ?? []).filter(({ at }) => catalog.type(at).record.support_role);
  const visits = sealed.filter(({ at, role }) => catalog.type(at).record.support_role === role);
  const homes = new Set(sealed.filter((grant) => !visits.includes(grant)).map(({ at }) => at));
  return (
    <div className="banners">
      {visits.map(({ at, until }) => (
        <Notice key={at} tone="warning">
          You have support access to <Name of={at} plain />
          {until && ` until ${formatTime(until)}`}. Everything you do there is in its audit log.
        </Notice>
      ))}
      {[...homes].map((scope) => (
        <Visitors key={scope} scope={scope} />
      ))}
      {me.needs_mfa && (
        <Notice tone="warning">
          One of your roles needs a second factor. <Link href={addressOf("profile")}>Set one up</Link>
        </Notice>
      )}
    </div>
  );
}
