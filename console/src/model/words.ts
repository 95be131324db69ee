/** `read_audit` becomes "Read audit". */
export function humanize(name: string): string {
  const spaced = name.replaceAll("_", " ");
  return spaced.charAt(0).toUpperCase() + spaced.slice(1);
}

/** For the middle of a sentence. "API token" keeps its capitals. */
export function lower(label: string): string {
  return /^\p{Lu}{2}/u.test(label) ? label : label.charAt(0).toLowerCase() + label.slice(1);
}

export function pluralOf(label: string): string {
  if (/[^aeiou]y$/.test(label)) return `${label.slice(0, -1)}ies`;
  return /(s|x|ch|sh)$/.test(label) ? `${label}es` : `${label}s`;
}

export function counted(count: number, one: string, many = pluralOf(one)): string {
  return `${count.toLocaleString("en")} ${lower(count === 1 ? one : many)}`;
}

const AND = new Intl.ListFormat("en-GB");

export function listed(items: string[]): string {
  return AND.format(items);
}

const MOMENT = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });

/** Text that is no time stays as it is. */
export function formatTime(time: string): string {
  return /^\d{4}-\d\d-\d\dT/.test(time) && !Number.isNaN(Date.parse(time)) ? MOMENT.format(new Date(time)) : time;
}

export function hasPassed(time: string | undefined): boolean {
  return time !== undefined && Date.parse(time) <= Date.now();
}

/** The value of a `datetime-local` input, which is in the browser's zone. */
export function toLocalInput(time: string | undefined): string {
  const date = new Date(time ?? "");
  if (Number.isNaN(date.getTime())) return "";
  return new Date(date.getTime() - date.getTimezoneOffset() * 60_000).toISOString().slice(0, 19).replace(/:00$/, "");
}

export function fromLocalInput(value: string): string | undefined {
  const date = new Date(value);
  return Number.isNaN(date.getTime()) ? undefined : date.toISOString();
}
