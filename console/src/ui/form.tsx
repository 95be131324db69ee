// A form puts each fault beside the field that it is about, and the others above the fields.
import { createContext, useContext, useEffect, useRef, useState, type ReactNode } from "react";

import { ApiError } from "../api/client";
import { refresh } from "../api/queries";
import { Button } from "./button";
import { Dialog, Shown, useClose } from "./dialog";
import { messageOf, Notice } from "./states";
import { toast } from "./toast";

const FIELD_OF_CODE = new Map([
  ["weak_password", "password"],
  ["wrong_password", "current"],
  ["wrong_code", "code"],
  ["id_taken", "id"],
  ["id_reserved", "id"],
  ["token_used", "token"],
]);

/** The name of a field that takes the faults which no other does. */
export const EVERY_FAULT = "*";

/** What the form itself finds wrong. */
export class FieldError extends Error {
  constructor(
    readonly field: string,
    message: string,
  ) {
    super(message);
  }
}

export function required<Value>(field: string, value: Value | undefined, message: string): Value {
  if (value === undefined || (Array.isArray(value) && value.length === 0)) throw new FieldError(field, message);
  return value;
}

/** By field. Those of no field are under the empty name. */
type Faults = Map<string, string[]>;
const FaultsContext = createContext<Faults>(new Map());

export function useFault(field: string): string | undefined {
  return useContext(FaultsContext).get(field)?.join(" ");
}

function faultsIn(error: unknown, fields: string[]): Faults {
  const faults: Faults = new Map();
  const add = (field: string | undefined, text: string) => {
    const key =
      field !== undefined && fields.includes(field) ? field : (fields.find((name) => name === EVERY_FAULT) ?? "");
    faults.set(key, [...(faults.get(key) ?? []), text]);
  };
  if (error instanceof ApiError && error.faults.length > 0) {
    for (const { path, message, help } of error.faults) {
      const end = path?.replace(/\[\d+\]$/, "") ?? "";
      const named = fields.find((field) => end.endsWith(`.${field}`));
      // A record's own place is its id, which says nothing of the field at fault.
      const field = named === "id" && !/\bid\b/.test(message + help) ? undefined : named;
      const text = [message, help]
        .filter(Boolean)
        .map((part) => `${part.charAt(0).toUpperCase()}${part.slice(1)}`.replace(/[^.?]$/, "$&."));
      const isTaken = field !== undefined && message.endsWith(" is taken");
      add(field ?? FIELD_OF_CODE.get(error.code), isTaken ? "This is in use already." : text.join(" "));
    }
  } else if (error instanceof ApiError) {
    add(FIELD_OF_CODE.get(error.code), messageOf(error));
  } else {
    add(error instanceof FieldError ? error.field : undefined, messageOf(error));
  }
  return faults;
}

function browserFaults(form: HTMLFormElement): Faults {
  const invalid = [...form.querySelectorAll<HTMLInputElement>(":is(input, textarea, select):invalid")];
  return new Map(
    invalid.map((input) => [input.name, [input.validity.valueMissing ? "This is required." : input.validationMessage]]),
  );
}

/** A server's sentence, with what it quotes set as code. */
export function Quoted({ text }: { text: string }): ReactNode {
  return text.split("`").map((part, index) => (index % 2 === 1 ? <code key={index}>{part}</code> : part));
}

interface FormProps {
  submit: string;
  isDanger?: boolean;
  onSubmit: () => Promise<unknown>;
  /** Stands before the button that submits. */
  beside?: ReactNode;
  hidden?: boolean;
  children: ReactNode;
}

export function Form({ submit, isDanger, onSubmit, beside, hidden, children }: FormProps): ReactNode {
  const form = useRef<HTMLFormElement>(null);
  const [faults, setFaults] = useState<Faults>(new Map());
  const [isBusy, setBusy] = useState(false);
  useEffect(() => {
    const first = form.current?.querySelector<HTMLElement>("[aria-invalid=true], [data-invalid], .notice.danger");
    if (faults.size === 0) return;
    first?.scrollIntoView({ block: "nearest" });
    first?.focus();
  }, [faults]);

  const run = async (element: HTMLFormElement) => {
    const found = browserFaults(element);
    setFaults(found);
    if (found.size > 0) return;
    setBusy(true);
    try {
      await onSubmit();
    } catch (error) {
      const fields = [...element.querySelectorAll<HTMLElement>("[data-field]")].map(
        (field) => field.dataset.field ?? "",
      );
      setFaults(faultsIn(error, fields));
    }
    setBusy(false);
  };

  return (
    <form
      ref={form}
      className="form"
      noValidate
      hidden={hidden}
      aria-busy={isBusy}
      onSubmit={(event) => {
        event.preventDefault();
        if (!isBusy) void run(event.currentTarget);
      }}
    >
      <div className="fields">
        {faults.get("")?.map((text, index) => (
          <Notice key={index} tone="danger">
            <Quoted text={text} />
          </Notice>
        ))}
        <FaultsContext value={faults}>{children}</FaultsContext>
      </div>
      <div className="buttons">
        {beside}
        <Button type="submit" look={isDanger ? "danger" : "primary"} aria-disabled={isBusy}>
          {submit}
        </Button>
      </div>
    </form>
  );
}

interface FormDialogProps extends Pick<FormProps, "submit" | "isDanger" | "children"> {
  title: string;
  /** Gives a sentence for a toast, or something that the dialog then shows. */
  onSubmit: () => Promise<ReactNode>;
}

/** For what is not a change of records, and so has no preview. */
export function FormDialog({ title, onSubmit, ...form }: FormDialogProps): ReactNode {
  const close = useClose();
  const [result, setResult] = useState<ReactNode>();
  const run = async () => {
    const outcome = await onSubmit();
    void refresh();
    if (typeof outcome === "string") {
      toast(outcome);
      close();
    } else {
      setResult(outcome);
    }
  };
  return (
    <Dialog title={title}>
      {result ? (
        <Shown>{result}</Shown>
      ) : (
        <Form {...form} onSubmit={run} beside={<Button onClick={close}>Cancel</Button>} />
      )}
    </Dialog>
  );
}
