// The console's one way to write records: a form, then the preview, and only then the change.
import { useQuery } from "@tanstack/react-query";
import { useId, useState, type ReactNode } from "react";

import { ApiError, send } from "../api/client";
import { refresh, useArea, type Area } from "../api/queries";
import type { Change, ErrorCode, Link, Outcome } from "../api/types";
import { formatTime } from "../model/words";
import { Button } from "../ui/button";
import { Dialog, Shown, useClose } from "../ui/dialog";
import { Form, type FieldError } from "../ui/form";
import { Name, Sentence } from "../ui/names";
import { Secret } from "../ui/secret";
import { messageOf, Notice, Pending } from "../ui/states";
import { toast } from "../ui/toast";
import { changesAccess, Consequences, type NewNames } from "./preview";

/** A change that can be tried, and made. */
export interface Proposal {
  send: (how: { dry_run?: boolean; if_revision?: string }) => Promise<Outcome>;
  names?: NewNames;
}

function proposalOf(change: Change, area: Area): Proposal {
  const named = (change.put?.entities ?? []).flatMap(({ id, name }): [string, string][] =>
    id && name ? [[id, name]] : [],
  );
  return { send: (how) => send("POST", `${area}changes`, { ...change, ...how }), names: new Map(named) };
}

/** Makes it, unless it would now do other than was shown. Then it gives the new dry run. */
async function makeAsShown(proposal: Proposal, shown: Outcome): Promise<Outcome> {
  try {
    return await proposal.send({ if_revision: shown.revision });
  } catch (error) {
    if (!(error instanceof ApiError) || error.code !== "revision_mismatch") throw error;
  }
  // Any tenant's change moves the revision, so on a busy server to insist on it could never succeed.
  const fresh = await proposal.send({ dry_run: true });
  const effects = ({ preview }: Outcome) =>
    JSON.stringify(preview?.groups.map((group) => ({ ...group, examples: [] })));
  return effects(fresh) === effects(shown) ? proposal.send({}) : fresh;
}

export function ActivationLink({ link }: { link: Link }): ReactNode {
  return (
    <div className="stack">
      <p>
        Send this link to{" "}
        <strong>
          <Name of={link.principal} plain />
        </strong>
        , who sets a password with it. It works once, until {formatTime(link.expires)}.
      </p>
      <Secret label="Activation link" text={link.url} />
    </div>
  );
}

function Secrets({ outcome }: { outcome: Outcome }): ReactNode {
  return (
    <>
      <Notice tone="success">Saved. Copy what follows now: it is not shown again.</Notice>
      {outcome.links?.map((link) => (
        <ActivationLink key={link.principal} link={link} />
      ))}
      {outcome.tokens?.map(({ id, token }) => (
        <Secret key={id} label="API token" text={token ?? ""} />
      ))}
    </>
  );
}

interface Common {
  title: string;
  /** On the button that makes the change. */
  confirm?: string;
  isDanger?: boolean;
  onSaved?: (outcome: Outcome) => void;
}

/** Ends the dialog, or has it show the secrets that the change made. */
function useFinish(onSaved: Common["onSaved"]): [secrets: ReactNode, finish: (outcome: Outcome) => void] {
  const close = useClose();
  const [made, setMade] = useState<Outcome>();
  const end = (outcome: Outcome) => {
    close();
    onSaved?.(outcome);
    void refresh();
  };
  const finish = (outcome: Outcome) => {
    if (outcome.links ?? outcome.tokens) {
      setMade(outcome);
      void refresh();
    } else {
      toast("Saved");
      end(outcome);
    }
  };
  return [
    made && (
      <Shown onDone={() => end(made)}>
        <Secrets outcome={made} />
      </Shown>
    ),
    finish,
  ];
}

interface ReviewProps extends Pick<Common, "confirm" | "isDanger"> {
  proposal: Proposal;
  tried: Outcome;
  back: ReactNode;
  onMade: (outcome: Outcome) => void;
  children?: ReactNode;
}

function Review({ proposal, tried, confirm = "Save", isDanger, back, onMade, children }: ReviewProps): ReactNode {
  const [shown, setShown] = useState(tried);
  const save = async () => {
    const outcome = await makeAsShown(proposal, shown);
    if (outcome.preview) setShown(outcome);
    else onMade(outcome);
  };
  return (
    <Form submit={confirm} isDanger={isDanger} onSubmit={save} beside={back}>
      {children}
      {shown !== tried && (
        <Notice tone="warning">Something changed meanwhile, so nothing was saved. This is the effect now.</Notice>
      )}
      <h3 tabIndex={-1} ref={focus}>
        What this changes
      </h3>
      <Consequences outcome={shown} names={proposal.names} />
    </Form>
  );
}

function focus(element: HTMLElement | null): void {
  element?.focus();
}

interface ChangeDialogProps extends Common {
  /** It may throw a FieldError. */
  build: () => Change | Proposal | Promise<Change | Proposal>;
  /** It is not about access, as a new name is not. It is saved at once, unless it alters some after all. */
  isMinor?: boolean;
  isWide?: boolean;
  /** Stands above the preview. */
  recap?: (tried: Outcome) => ReactNode;
  /** By the code of a refusal, what the form can say better than the server. */
  refusals?: Partial<Record<ErrorCode, FieldError>>;
  children: ReactNode;
}

export function ChangeDialog({
  title,
  build,
  isMinor,
  isWide,
  recap,
  refusals,
  onSaved,
  children,
  ...review
}: ChangeDialogProps): ReactNode {
  const area = useArea();
  const close = useClose();
  const [secrets, finish] = useFinish(onSaved);
  const [step, setStep] = useState<{ proposal: Proposal; tried: Outcome }>();
  const tryIt = async () => {
    const built = await build();
    const proposal = "send" in built ? built : proposalOf(built, area);
    const tried = await proposal.send({ dry_run: true }).catch((error: unknown) => {
      throw (error instanceof ApiError ? refusals?.[error.code as ErrorCode] : undefined) ?? error;
    });
    const isQuiet = isMinor && !changesAccess(tried.preview) && !tried.warnings && tried.implied.length === 0;
    const outcome = isQuiet ? await makeAsShown(proposal, tried) : tried;
    if (outcome.preview) setStep({ proposal, tried: outcome });
    else finish(outcome);
  };
  return (
    <Dialog title={title} isWide={isWide && !step}>
      {secrets ?? (
        <>
          <Form
            submit={isMinor ? (review.confirm ?? "Save") : "Review"}
            onSubmit={tryIt}
            hidden={step !== undefined}
            beside={<Button onClick={close}>Cancel</Button>}
          >
            {children}
          </Form>
          {step && (
            <Review
              {...review}
              {...step}
              onMade={finish}
              back={<Button onClick={() => setStep(undefined)}>Back</Button>}
            >
              {recap?.(step.tried)}
            </Review>
          )}
        </>
      )}
    </Dialog>
  );
}

/** For a change that needs no form. */
export function ConfirmChange({
  title,
  change,
  onSaved,
  children,
  ...review
}: Common & { change: Change; children?: ReactNode }): ReactNode {
  const proposal = proposalOf(change, useArea());
  const close = useClose();
  const [secrets, finish] = useFinish(onSaved);
  const tried = useQuery({
    queryKey: ["dry run", useId()],
    queryFn: () => proposal.send({ dry_run: true }),
    staleTime: "static",
    gcTime: 0,
  });
  const fault = tried.error instanceof ApiError ? tried.error.faults[0] : undefined;
  return (
    <Dialog title={title}>
      {secrets ??
        (tried.data ? (
          <Review
            {...review}
            proposal={proposal}
            tried={tried.data}
            onMade={finish}
            back={<Button onClick={close}>Cancel</Button>}
          >
            {children}
          </Review>
        ) : tried.error ? (
          <Shown>
            <Notice tone="danger">
              <Sentence text={fault ? `This cannot be done: ${fault.message}.` : messageOf(tried.error)} />
            </Notice>
          </Shown>
        ) : (
          <Pending query={tried} />
        ))}
    </Dialog>
  );
}
