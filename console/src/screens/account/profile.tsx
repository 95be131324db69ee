import type { ReactNode } from "react";

import { send } from "../../api/client";
import { refresh } from "../../api/queries";
import { nameOf } from "../../model/refs";
import { counted } from "../../model/words";
import { useMe } from "../../shell/session";
import { Button } from "../../ui/button";
import { Dialog, useClose, Opener } from "../../ui/dialog";
import { FormDialog } from "../../ui/form";
import { Card, Facts, Page } from "../../ui/page";
import { Badge } from "../../ui/states";
import { OwnRoles } from "./own-roles";
import { ChangePassword } from "./password";
import { Enrolment, RecoveryCodes, type Codes } from "./second-factor";
import { Sessions } from "./sessions";
import { Tokens } from "./tokens";
import { useEntity } from "../../api/lookup";

function EnrolDialog(): ReactNode {
  const close = useClose();
  return (
    <Dialog title="Set up a second factor">
      <Enrolment
        beside={<Button onClick={close}>Cancel</Button>}
        onDone={() => {
          close();
          void refresh();
        }}
      />
    </Dialog>
  );
}

const RENEW = (
  <FormDialog
    title="New recovery codes"
    submit="Replace them"
    onSubmit={() => send<Codes>("POST", "me/recovery-codes").then((codes) => <RecoveryCodes codes={codes} />)}
  >
    <p>The codes that you have now will stop working.</p>
  </FormDialog>
);

const REMOVE = (
  <FormDialog
    title="Remove your second factor"
    submit="Remove"
    isDanger
    onSubmit={() => send("DELETE", "me/second-factor").then(() => "Removed")}
  >
    <p>Your password alone will sign you in, and roles that need a second factor will stop working.</p>
  </FormDialog>
);

export function Profile(): ReactNode {
  const me = useMe();
  const keepsKeys = useEntity(me.principal).data?.actions.includes("manage_credentials") ?? false;
  const { password, second_factor: hasFactor, recovery_codes: codes = 0 } = me.account ?? {};
  return (
    <Page title="Profile and security" subtitle={nameOf({ id: me.principal, name: me.name })}>
      <Card title="Sign-in">
        <Facts
          facts={[
            ["Email", me.email ?? "None"],
            [
              "Password",
              <span key="" className="row">
                {password ? (
                  <>
                    Set{" "}
                    <Opener label="Change password">
                      <ChangePassword />
                    </Opener>
                  </>
                ) : (
                  "None. You sign in another way."
                )}
              </span>,
            ],
            [
              "Second factor",
              <span key="" className="row">
                {hasFactor ? (
                  <>
                    <Badge tone="success">On</Badge> {counted(codes, "recovery code")} left{" "}
                    <Opener label="New codes">{RENEW}</Opener> <Opener label="Remove">{REMOVE}</Opener>
                  </>
                ) : (
                  <>
                    <Badge>Off</Badge>{" "}
                    <Opener label="Set up">
                      <EnrolDialog />
                    </Opener>
                  </>
                )}
              </span>,
            ],
          ]}
        />
      </Card>
      <OwnRoles />
      <Sessions />
      <Tokens canIssue={keepsKeys} />
    </Page>
  );
}
