// Choosing among many. A source gives a few at a time, and typing narrows them.
import { useQuery } from "@tanstack/react-query";
import { Check, ChevronsUpDown, Search, X } from "lucide-react";
import { useEffect, useState, type ReactNode } from "react";
import {
  Autocomplete,
  Button as AriaButton,
  Dialog,
  DialogTrigger,
  Input,
  ListBox,
  ListBoxItem,
  Popover,
  TextField,
  type ButtonProps,
} from "react-aria-components";

import { Button } from "./button";
import { Field, TYPING_PAUSE_MS, type Labelled, type Wiring } from "./fields";
import { Name } from "./names";
import { Pending } from "./states";

export interface Choice {
  id: string;
  /** Without one, `id` is a ref whose name is looked up. */
  label?: string;
  hint?: ReactNode;
}

export interface Choices {
  choices: Choice[];
  more: boolean;
}

export interface Source {
  key: unknown[];
  load: (text: string) => Promise<Choices>;
}

export function hasText(text: string): (choice: Choice) => boolean {
  return ({ label, id }) => (label ?? id).toLowerCase().includes(text.toLowerCase());
}

function labelOf(choice: Choice): ReactNode {
  return choice.label ?? <Name of={choice.id} plain />;
}

interface ListProps {
  label: string;
  source: Source;
  chosen: string[];
  onPick: (choice: Choice) => void;
}

function ChoiceList({ label, source, chosen, onPick }: ListProps): ReactNode {
  const [typed, setTyped] = useState("");
  const [text, setText] = useState("");
  useEffect(() => {
    const timer = setTimeout(() => setText(typed.trim()), TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [typed]);
  const query = useQuery({
    queryKey: ["choices", source.key, text],
    queryFn: () => source.load(text),
    placeholderData: (earlier) => earlier,
    structuralSharing: false,
  });
  const isStale = query.isPlaceholderData || typed.trim() !== text;
  // Enter must not take a choice that the text no longer matches.
  const choices = (query.data?.choices ?? []).filter((choice) => !isStale || hasText(typed.trim())(choice));
  return (
    <Autocomplete inputValue={typed} onInputChange={setTyped}>
      <TextField className="search" aria-label="Search" autoFocus maxLength={200}>
        <Search />
        <Input placeholder="Search" />
      </TextField>
      <div className="answers" aria-busy={isStale}>
        <ListBox
          className="choices"
          aria-label={label}
          renderEmptyState={() =>
            query.data && !isStale ? <p className="muted">Nothing matches.</p> : <Pending query={query} />
          }
        >
          {choices.map((choice) => (
            <ListBoxItem
              key={choice.id}
              id={choice.id}
              className="choice"
              textValue={choice.label ?? choice.id}
              onAction={() => onPick(choice)}
            >
              <span>
                <span>{labelOf(choice)}</span> {choice.hint && <small className="muted">{choice.hint}</small>}
              </span>
              {chosen.includes(choice.id) && <Check role="img" aria-label="Chosen" />}
            </ListBoxItem>
          ))}
        </ListBox>
      </div>
      {query.data?.more && <p className="muted">There are more. Type to narrow them.</p>}
    </Autocomplete>
  );
}

interface ChooserProps extends ListProps {
  className: string;
  buttonProps: ButtonProps;
  staysOpen?: boolean;
  children: ReactNode;
}

export function Chooser({ className, buttonProps, staysOpen, onPick, children, ...list }: ChooserProps): ReactNode {
  const [isOpen, setOpen] = useState(false);
  const pick = (choice: Choice) => {
    setOpen(staysOpen ?? false);
    onPick(choice);
  };
  return (
    <DialogTrigger isOpen={isOpen} onOpenChange={setOpen}>
      <AriaButton className={className} {...buttonProps}>
        {children}
        <ChevronsUpDown />
      </AriaButton>
      <Popover className="popover picking" placement="bottom start">
        <Dialog aria-label={list.label}>
          <ChoiceList {...list} onPick={pick} />
          {staysOpen && <Button onClick={() => setOpen(false)}>Done</Button>}
        </Dialog>
      </Popover>
    </DialogTrigger>
  );
}

function wired({ id, "aria-describedby": remarks, "aria-invalid": isInvalid }: Wiring): ButtonProps {
  return {
    id,
    "aria-labelledby": `${id}-label ${id}-value`,
    "aria-describedby": remarks,
    ...(isInvalid && { "data-invalid": true }),
  };
}

interface PickerProps extends Labelled {
  source: Source;
  value: Choice | undefined;
  onChange: (value: Choice | undefined) => void;
  /** What no choice means. With it, a choice can be taken back. */
  none?: string;
}

export function Picker({ source, value, onChange, none, ...field }: PickerProps): ReactNode {
  return (
    <Field {...field}>
      {(wiring) => (
        <div className="picker">
          <Chooser
            label={field.label}
            className="control"
            buttonProps={wired(wiring)}
            source={source}
            chosen={value ? [value.id] : []}
            onPick={onChange}
          >
            <span id={`${wiring.id}-value`} className={value ? undefined : "muted"}>
              {value ? labelOf(value) : (none ?? "Choose…")}
            </span>
          </Chooser>
          {none && value && (
            <Button look="quiet" icon={X} aria-label={`Clear ${field.label}`} onClick={() => onChange(undefined)} />
          )}
        </div>
      )}
    </Field>
  );
}

interface MultiPickerProps extends Labelled {
  source: Source;
  value: Choice[];
  onChange: (value: Choice[]) => void;
}

export function MultiPicker({ source, value, onChange, ...field }: MultiPickerProps): ReactNode {
  const chosen = value.map(({ id }) => id);
  const toggle = (choice: Choice) =>
    onChange(chosen.includes(choice.id) ? value.filter(({ id }) => id !== choice.id) : [...value, choice]);
  return (
    <Field {...field}>
      {(wiring) => (
        <>
          <Chooser
            label={field.label}
            className="control"
            buttonProps={wired(wiring)}
            source={source}
            chosen={chosen}
            onPick={toggle}
            staysOpen
          >
            <span id={`${wiring.id}-value`} className="muted">
              {value.length > 0 ? `${value.length} chosen` : "Choose…"}
            </span>
          </Chooser>
          {value.length > 0 && (
            <div className="row">
              {value.map((choice) => (
                <button key={choice.id} type="button" className="chip" onClick={() => toggle(choice)}>
                  <span className="unseen">Remove </span>
                  {labelOf(choice)} <X />
                </button>
              ))}
            </div>
          )}
        </>
      )}
    </Field>
  );
}
