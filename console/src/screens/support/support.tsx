// A sealed scope's side of support access.
import { Plus } from "lucide-react";
import { useState, type ReactNode } from "react";

import { send } from "../../api/client";
import type { Pass } from "../../api/types";
import { includedRoles } from "../../model/catalog";
import { usePlace } from "../../shell/place";
import { useCatalog } from "../../shell/session";
import { Button } from "../../ui/button";
import { useOpen } from "../../ui/dialog";
import { FormDialog } from "../../ui/form";
import { Card } from "../../ui/page";
import { Secret } from "../../ui/secret";
import { Notice } from "../../ui/states";
import { Allows } from "../roles/roles";
import { EmergencyRequests, HoursField, SupportTokens } from "./passes";

// Support access never has these, whatever its role says.
const WITHHELD = ["manage_credentials", "invite_support"];

function Invite({ scope }: { scope: string }): ReactNode {
  const catalog = useCatalog();
  const [hours, setHours] = useState("4");
  const keys = includedRoles([catalog.type(scope).record.support_role ?? ""], (key) => catalog.roles.get(key));
  const permissions = keys
    .flatMap((key) => catalog.roles.get(key)?.permissions ?? [])
    .map((permission) =>
      typeof permission.actions === "string"
        ? permission
        : { ...permission, actions: permission.actions.filter((action) => !WITHHELD.includes(action)) },
    );
  const issue = async () => {
    const { token = "" } = await send<Pass>("POST", "support-tokens", { scope, hours: Number(hours) });
    return (
      <>
        <Notice tone="success">The platform's staff have been notified, with this token. It works once.</Notice>
        <Secret label="Support token" text={token} />
      </>
    );
  };
  return (
    <FormDialog title="Invite support" submit="Issue token" onSubmit={issue}>
      <HoursField hint="From now, 1 to 24. You can revoke it at any moment." value={hours} onChange={setHours} />
      <h3>One member of staff gains</h3>
      <Allows role={{ permissions }} />
      <p className="muted">They never get at anyone&apos;s password or tokens.</p>
    </FormDialog>
  );
}

export function Support(): ReactNode {
  const scope = usePlace().ref;
  const open = useOpen();
  return (
    <>
      <Card
        title="Support tokens"
        about="The platform's staff come in when you invite them. All that they do is in your audit log."
        actions={
          <Button look="primary" icon={Plus} onClick={() => open(<Invite scope={scope} />)}>
            Invite support
          </Button>
        }
      >
        <SupportTokens scope={scope} />
      </Card>
      <Card
        title="Emergency requests"
        about="Staff can ask to come in when your administrators are gone. A request that nobody answers opens by itself."
      >
        <EmergencyRequests scope={scope} />
      </Card>
    </>
  );
}
