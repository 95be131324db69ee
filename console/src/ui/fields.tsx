import { Search } from "lucide-react";
import { useEffect, useEffectEvent, useId, useState, type InputHTMLAttributes, type ReactNode } from "react";

import { Quoted, useFault } from "./form";

export const TYPING_PAUSE_MS = 200;

export interface Labelled {
  label: string;
  /** The end of the path by which the server's faults name it. */
  name: string;
  hint?: ReactNode;
}

export interface Wiring {
  id: string;
  "aria-describedby": string;
  "aria-invalid": boolean;
}

function Remarks({ id, hint, fault }: { id: string; hint: ReactNode; fault: string | undefined }): ReactNode {
  return (
    <div id={id} className="remarks">
      {fault ? (
        <p className="fault" role="alert">
          <Quoted text={fault} />
        </p>
      ) : (
        hint && <p className="muted">{hint}</p>
      )}
    </div>
  );
}

export function Field({
  label,
  name,
  hint,
  children,
}: Labelled & { children: (wiring: Wiring) => ReactNode }): ReactNode {
  const id = useId();
  const fault = useFault(name);
  return (
    <div className="field" data-field={name}>
      <label id={`${id}-label`} htmlFor={id}>
        {label}
      </label>
      {children({ id, "aria-describedby": `${id}-remarks`, "aria-invalid": fault !== undefined })}
      <Remarks id={`${id}-remarks`} hint={hint} fault={fault} />
    </div>
  );
}

export function FieldGroup({ label, name, hint, children }: Labelled & { children: ReactNode }): ReactNode {
  const id = useId();
  return (
    <fieldset className="field" data-field={name} aria-describedby={id}>
      <legend>{label}</legend>
      {children}
      <Remarks id={id} hint={hint} fault={useFault(name)} />
    </fieldset>
  );
}

interface Editing<Value> {
  value: Value;
  onChange: (value: Value) => void;
}

type InputProps = Omit<InputHTMLAttributes<HTMLInputElement>, "value" | "onChange" | "name">;

export function TextField({
  label,
  name,
  hint,
  value,
  onChange,
  ...input
}: Labelled & Editing<string> & InputProps): ReactNode {
  return (
    <Field label={label} name={name} hint={hint}>
      {(wiring) => (
        <input
          autoComplete="off"
          {...wiring}
          {...input}
          name={name}
          value={value}
          onChange={(event) => onChange(event.target.value)}
        />
      )}
    </Field>
  );
}

export function TextArea({
  value,
  onChange,
  rows = 3,
  isCode,
  ...field
}: Labelled & Editing<string> & { rows?: number; isCode?: boolean }): ReactNode {
  return (
    <Field {...field}>
      {(wiring) => (
        <textarea
          {...wiring}
          className={isCode ? "code" : undefined}
          spellCheck={!isCode}
          name={field.name}
          rows={rows}
          value={value}
          onChange={(event) => onChange(event.target.value)}
        />
      )}
    </Field>
  );
}

export function SelectField({
  value,
  onChange,
  options,
  ...field
}: Labelled & Editing<string> & { options: [value: string, label: string][] }): ReactNode {
  return (
    <Field {...field}>
      {(wiring) => (
        <select {...wiring} name={field.name} value={value} onChange={(event) => onChange(event.target.value)}>
          {options.map(([option, label]) => (
            <option key={option} value={option}>
              {label}
            </option>
          ))}
        </select>
      )}
    </Field>
  );
}

export function Check({
  label,
  hint,
  value,
  onChange,
  ...input
}: Editing<boolean> & InputProps & { label: ReactNode; hint?: ReactNode; name?: string }): ReactNode {
  return (
    <label className="check">
      <input type="checkbox" {...input} checked={value} onChange={(event) => onChange(event.target.checked)} />
      <span>
        {label}
        {hint && <small className="muted">{hint}</small>}
      </span>
    </label>
  );
}

export function toggled<Item>(items: Item[], item: Item, isOn: boolean): Item[] {
  const others = items.filter((other) => other !== item);
  return isOn ? [...others, item] : others;
}

/** Tells of its text once typing pauses. */
export function SearchBox({ label, value, onChange }: Editing<string> & { label: string }): ReactNode {
  const [typed, setTyped] = useState<string>();
  const tell = useEffectEvent((text: string) => {
    onChange(text);
    setTyped(undefined);
  });
  useEffect(() => {
    if (typed === undefined) return undefined;
    const timer = setTimeout(() => tell(typed), TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [typed]);
  return (
    <div className="search">
      <Search />
      <input
        type="search"
        aria-label={label}
        placeholder={label}
        maxLength={200}
        value={typed ?? value}
        onChange={(event) => setTyped(event.target.value)}
      />
    </div>
  );
}
