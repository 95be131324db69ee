// The staff's side of support access.
import { useState, type ReactNode } from "react";

import { send } from "../../api/client";
import { refresh } from "../../api/queries";
import type { Pass } from "../../api/types";
import { addressOf, navigate } from "../../shell/router";
import { useCatalog } from "../../shell/session";
import { Button } from "../../ui/button";
import { useOpen } from "../../ui/dialog";
import { TextArea, TextField } from "../../ui/fields";
import { FormDialog, required } from "../../ui/form";
import { Card } from "../../ui/page";
import { Picker, type Choice } from "../../ui/picker";
import { useEntitySource } from "../../ui/sources";
import { EmergencyRequests, HoursField, SupportTokens } from "./passes";

/** It then goes into the scope. */
export function Activate({ token: given = "" }: { token?: string }): ReactNode {
  const [token, setToken] = useState(given);
  const activate = async () => {
    const { scope } = await send<Pass>("POST", "support-tokens/activate", { token: token.trim() });
    await refresh();
    navigate(addressOf("", { scope }));
    return "Support access has begun";
  };
  return (
    <FormDialog title="Activate a support token" submit="Activate" onSubmit={activate}>
      <TextField
        name="token"
        label="Token"
        hint="It works once. Everything that you then do there is in that tenant's audit log."
        required
        autoFocus
        value={token}
        onChange={setToken}
      />
    </FormDialog>
  );
}

function AskForAccess(): ReactNode {
  const sealed = useCatalog().scopes.filter((type) => type.record.support_role);
  const source = useEntitySource()(sealed);
  const [scope, setScope] = useState<Choice>();
  const [reason, setReason] = useState("");
  const [hours, setHours] = useState("4");
  const ask = async () => {
    const body = {
      scope: required("scope", scope, "Choose one.").id,
      reason: required("reason", reason.trim() || undefined, "Say why."),
      hours: Number(hours),
    };
    await send("POST", "emergency-requests", body);
    return "Its administrators have been notified";
  };
  return (
    <FormDialog title="Ask for emergency access" submit="Send request" onSubmit={ask}>
      <Picker
        name="scope"
        label={sealed.length === 1 ? (sealed[0]?.label ?? "") : "Place"}
        source={source}
        value={scope}
        onChange={setScope}
      />
      <TextArea
        name="reason"
        label="Reason"
        hint="Its administrators read this, and can refuse."
        value={reason}
        onChange={setReason}
      />
      <HoursField hint="From when it opens, 1 to 24." value={hours} onChange={setHours} />
    </FormDialog>
  );
}

export function StaffSupport(): ReactNode {
  const open = useOpen();
  return (
    <>
      <Card
        title="Support tokens"
        about="Tenants issue these to invite you in."
        actions={
          <Button look="primary" onClick={() => open(<Activate />)}>
            Activate a token
          </Button>
        }
      >
        <SupportTokens />
      </Card>
      <Card
        title="Emergency requests"
        about="For a tenant whose administrators are gone."
        actions={<Button onClick={() => open(<AskForAccess />)}>Ask for emergency access</Button>}
      >
        <EmergencyRequests />
      </Card>
    </>
  );
}
