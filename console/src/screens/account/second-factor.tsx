import { useQuery } from "@tanstack/react-query";
import { useId, useState, type ReactNode } from "react";

import { send } from "../../api/client";
import { Button } from "../../ui/button";
import { TextField } from "../../ui/fields";
import { Form } from "../../ui/form";
import { Secret } from "../../ui/secret";
import { Notice, Pending } from "../../ui/states";

export interface Codes {
  recovery_codes: string[];
}

export function RecoveryCodes({ codes }: { codes: Codes }): ReactNode {
  return (
    <>
      <Notice tone="warning">
        Keep these recovery codes somewhere safe. Each signs you in once without your app, and they are not shown again.
      </Notice>
      <Secret label="Recovery codes" text={codes.recovery_codes.join("\n")} />
    </>
  );
}

export function Enrolment({ beside, onDone }: { beside: ReactNode; onDone: () => void }): ReactNode {
  const [code, setCode] = useState("");
  const [codes, setCodes] = useState<Codes>();
  // Each request makes a new secret, so it must never be repeated unasked.
  const offer = useQuery({
    queryKey: ["offer", useId()],
    queryFn: () => send<{ secret: string; qr_svg: string }>("POST", "me/second-factor"),
    staleTime: "static",
    gcTime: 0,
  });
  if (codes) {
    return (
      <div className="form">
        <div className="fields">
          <RecoveryCodes codes={codes} />
        </div>
        <div className="buttons">
          <Button look="primary" autoFocus onClick={onDone}>
            I have saved them
          </Button>
        </div>
      </div>
    );
  }
  if (!offer.data)
    return (
      <>
        <Pending query={offer} />
        {offer.isError && <div className="buttons">{beside}</div>}
      </>
    );
  return (
    <Form
      submit="Confirm"
      beside={beside}
      onSubmit={() => send<Codes>("POST", "me/second-factor/confirm", { code }).then(setCodes)}
    >
      <p>Scan this with an authenticator app, or type the key into it.</p>
      <img
        className="qr"
        alt="QR code for your authenticator app"
        src={`data:image/svg+xml,${encodeURIComponent(offer.data.qr_svg)}`}
      />
      <Secret label="Key" text={offer.data.secret} />
      <TextField
        name="code"
        label="Code"
        hint="The six digits that the app now shows."
        inputMode="numeric"
        autoComplete="one-time-code"
        required
        value={code}
        onChange={setCode}
      />
    </Form>
  );
}
