import type { ReactNode } from "react";

import { send } from "../../api/client";
import { AreaContext, useList } from "../../api/queries";
import type { Notification } from "../../api/types";
import { humanize } from "../../model/words";
import { addressOf, Link } from "../../shell/router";
import { isStaff, useMe } from "../../shell/session";
import { Button } from "../../ui/button";
import { useOpen } from "../../ui/dialog";
import { Sentence, Time } from "../../ui/names";
import { Card, Page } from "../../ui/page";
import { Secret } from "../../ui/secret";
import { Badge, Empty } from "../../ui/states";
import { OnePage } from "../../ui/table";
import { attempt } from "../../ui/toast";
import { Activate } from "../support/staff-support";

function Item({ notification }: { notification: Notification }): ReactNode {
  const open = useOpen();
  const me = useMe();
  const { kind, text, time, read, token, scope } = notification;
  const review = isStaff(me) ? addressOf("admin", { part: "support" }) : addressOf("support", { scope });
  return (
    <li className="stack">
      <div className="row">
        <strong>{humanize(kind)}</strong>
        {!read && <Badge tone="info">New</Badge>}
        <span className="spacer" />
        <span className="muted">
          <Time of={time} />
        </span>
      </div>
      <p>
        {/* Staff may be able to read a tenant's name only from the admin area. */}
        <AreaContext value={isStaff(me) ? "admin/" : ""}>
          <Sentence text={text} />
        </AreaContext>
      </p>
      {token && <Secret label="Support token" text={token} />}
      <div className="row">
        {token ? (
          <Button look="primary" onClick={() => open(<Activate token={token} />)}>
            Activate
          </Button>
        ) : (
          <Link href={review}>Review</Link>
        )}
      </div>
    </li>
  );
}

export function Notifications(): ReactNode {
  const pages = useList<Notification>("notifications");
  const markRead = () => attempt(send("POST", "notifications/read", {}), "Marked as read");
  return (
    <Page
      title="Notifications"
      actions={pages.items.some(({ read }) => !read) && <Button onClick={markRead}>Mark all as read</Button>}
    >
      <Card>
        <OnePage
          pages={pages}
          empty={
            <Empty title="No notifications">Invitations to give support, and emergency requests, appear here.</Empty>
          }
        >
          <ul className="feed">
            {pages.items.map((one) => (
              <Item key={one.id} notification={one} />
            ))}
          </ul>
        </OnePage>
      </Card>
    </Page>
  );
}
