import { type AmbitError, invalidArgument } from "./error.js";

export interface Settings {
  /** As in `https://access.example.com`. It may have a path. */
  readonly url: string;
  /** A principal's token, or the key of a server on documents. */
  readonly token: string;
  /** For one request, from waiting for a connection to the reply's last byte. The default is 5,000. */
  readonly timeoutMs?: number | undefined;
  /** The default is 32. Further requests wait. */
  readonly maxConnections?: number | undefined;
  /** The most ids in a list, and edits in one followed change. The default is 1,000,000. */
  readonly maxResults?: number | undefined;
  /** For how long a change's revision is sent. Keep it above `--max-staleness-ms`. The default is 60,000. */
  readonly revisionHoldMs?: number | undefined;
  /** The PEM certificates to trust, in place of Node's own. */
  readonly ca?: string | undefined;
  /** Hears of each error that became a denial. The default prints at most one a second to standard error. */
  readonly onError?: ((error: AmbitError) => unknown) | undefined;
}

const MOST = 1_000_000_000;

export type CheckedSettings = ReturnType<typeof checked>;

export function checked(settings: Settings) {
  const count = (name: "timeoutMs" | "maxConnections" | "maxResults" | "revisionHoldMs", fallback: number) => {
    const value = settings[name] ?? fallback;
    if (Number.isInteger(value) && value >= 1 && value <= MOST) return value;
    throw invalidArgument(`\`${name}\` must be a whole number from 1 to ${MOST}.`);
  };
  return {
    url: baseUrl(settings.url),
    token: headerWord(settings.token, "token", 4096),
    timeoutMs: count("timeoutMs", 5_000),
    maxConnections: count("maxConnections", 32),
    maxResults: count("maxResults", 1_000_000),
    revisionHoldMs: count("revisionHoldMs", 60_000),
    ca: settings.ca,
    onError: settings.onError ?? printer(),
  };
}

export function headerWord(value: unknown, name: string, most: number): string {
  if (typeof value === "string" && value.length <= most && /^[!-~]+$/.test(value)) return value;
  throw invalidArgument(`\`${name}\` must be 1 to ${most} printable ASCII characters, without spaces.`);
}

/** Without a slash at the end. */
function baseUrl(text: string): string {
  const refusal = invalidArgument("`url` must be an http or https URL, without a user, a query or a fragment.");
  let url: URL;
  try {
    url = new URL(text);
  } catch {
    throw refusal;
  }
  if (!["http:", "https:"].includes(url.protocol) || url.href !== url.origin + url.pathname) throw refusal;
  return url.href.replace(/\/$/, "");
}

function printer(): (error: AmbitError) => void {
  let quietUntil = 0;
  return (error) => {
    if (performance.now() < quietUntil) return;
    quietUntil = performance.now() + 1000;
    console.error("ambit-client denied on an error:", JSON.stringify({ code: error.code, message: error.message }));
  };
}
