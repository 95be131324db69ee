// Another person's ways of signing in, for whoever manages their credentials.
import { useState, type ReactNode } from "react";

import { path, send } from "../../api/client";
import { useGet } from "../../api/queries";
import type { Account, Link } from "../../api/types";
import { ActivationLink } from "../../changes/change-dialog";
import { formatTime } from "../../model/words";
import { Opener } from "../../ui/dialog";
import { FormDialog } from "../../ui/form";
import { Card, Facts } from "../../ui/page";
import { Badge, Pending } from "../../ui/states";
import { NewPasswordField } from "./password";
import { Sessions } from "./sessions";

function GivePassword({ route, name }: { route: string; name: string }): ReactNode {
  const [password, setPassword] = useState("");
  return (
    <FormDialog
      title={`Set a password for ${name}`}
      submit="Set password"
      onSubmit={() => send("PUT", `${route}/password`, { password }).then(() => "The password is set")}
    >
      <NewPasswordField autoFocus value={password} onChange={setPassword} />
      <p className="muted">They must change it when they sign in. Their sessions end now.</p>
    </FormDialog>
  );
}

export function OthersAccount({ of, name }: { of: string; name: string }): ReactNode {
  const route = path`accounts/${of}`;
  const query = useGet<Account>(route);
  const account = query.data;
  if (!account) return <Pending query={query} />;
  const link = (
    <FormDialog
      title={`New link for ${name}`}
      submit="Make link"
      onSubmit={() => send<Link>("POST", `${route}/link`).then((made) => <ActivationLink link={made} />)}
    >
      <p>It lets them choose a password, and replaces any earlier link. Their old password works until they use it.</p>
    </FormDialog>
  );
  const reset = (
    <FormDialog
      title={`Reset the second factor of ${name}`}
      submit="Reset"
      isDanger
      onSubmit={() => send("DELETE", `${route}/second-factor`).then(() => "Reset")}
    >
      <p>Do this when they have lost their authenticator, and you are sure that it is they who ask.</p>
    </FormDialog>
  );
  const password = account.password ? (account.must_change ? "Set, and must be changed" : "Set") : "None";
  return (
    <>
      <Card title="Sign-in">
        <Facts
          facts={[
            [
              "Password",
              <span key="" className="row">
                {password}{" "}
                <Opener label="Set password">
                  <GivePassword route={route} name={name} />
                </Opener>
              </span>,
            ],
            [
              "Activation link",
              <span key="" className="row">
                {account.link_expires ? `Waiting, until ${formatTime(account.link_expires)}` : "None"}{" "}
                <Opener label="New link">{link}</Opener>
              </span>,
            ],
            [
              "Second factor",
              <span key="" className="row">
                {account.second_factor ? (
                  <>
                    <Badge tone="success">On</Badge> <Opener label="Reset">{reset}</Opener>
                  </>
                ) : (
                  <Badge>Off</Badge>
                )}
              </span>,
            ],
            ["Single sign-on", account.identities.map(({ issuer }) => issuer).join(", ") || "Not connected"],
          ]}
        />
      </Card>
      <Sessions of={of} />
    </>
  );
}
