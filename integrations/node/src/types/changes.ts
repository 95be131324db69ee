// Changes and their log. Fields keep the names that they have in openapi.json.

import type { Operand } from "./answers.js";
import type { CallOptions, Properties, Ref } from "./questions.js";

/** The fields to set. `null` sends one back to its default. */
export interface EntityFields {
  id: Ref;
  parent?: Ref | null;
  name?: string | null;
  attrs?: Readonly<Record<string, Operand | null>>;
  groups?: readonly Ref[] | null;
  created_by?: Ref | null;
  active?: boolean | null;
  auto?: boolean | null;
  ruled?: readonly string[] | null;
}

export interface Grant {
  to: string;
  holding?: string;
  role: string;
  /** The default is the platform. */
  at?: Ref;
  with?: readonly string[] | null;
  without?: readonly string[] | null;
  /** RFC 3339. `null` makes the grant permanent. */
  until?: string | null;
}

export interface Rule {
  at: Ref;
  effect: "allow" | "deny";
  who: string;
  holding?: string;
  only?: string;
  outside?: string;
  actions: readonly string[] | "all";
  resource: string;
}

export interface Membership {
  group: Ref;
  member: string;
}

export interface Change {
  put?: {
    types?: Readonly<Record<string, Properties>>;
    roles?: Readonly<Record<string, Properties>>;
    entities?: readonly EntityFields[];
    grants?: readonly Grant[];
    rules?: readonly Rule[];
    memberships?: readonly Membership[];
    tokens?: readonly (Ref | { principal: Ref; name?: string; expires?: string })[];
  };
  delete?: {
    types?: readonly string[];
    roles?: readonly string[];
    entities?: readonly Ref[];
    grants?: readonly Grant[];
    rules?: readonly Omit<Rule, "actions">[];
    memberships?: readonly Membership[];
    tokens?: readonly string[];
  };
  cascade?: boolean;
  dry_run?: boolean;
  if_revision?: string;
}

export interface ChangeOptions extends CallOptions {
  /** Makes it safe to send the change again after an error. The default is a random one. */
  readonly idempotencyKey?: string | undefined;
}

export interface Outcome {
  revision: string;
  /** An earlier request made the change, so the secrets of `tokens` and the `links` are not here. */
  replayed?: boolean;
  implied: Edit[];
  implied_unlisted?: number;
  generated_roles?: string[];
  tokens?: {
    id: string;
    principal: Ref;
    created: string;
    mfa: boolean;
    token?: string;
    name?: string;
    expires?: string;
  }[];
  links?: { principal: Ref; url: string; token: string; expires: string }[];
  warnings?: Fault[];
  warnings_unlisted?: number;
  preview?: Properties;
}

export interface Fault {
  path?: string;
  record?: string;
  message: string;
  help: string;
}

export interface Edit {
  kind: "type" | "role" | "entity" | "grant" | "rule" | "token";
  key: string;
  before?: Properties;
  after?: Properties;
  implied: boolean;
}

/** One whole change. */
export interface LogEntry {
  number: number;
  time: string;
  actor: string;
  admin_area: boolean;
  revision: string;
  edits: Edit[];
}

export interface FollowOptions {
  /** A revision. Without it, the stream starts at the beginning. */
  readonly after?: string | undefined;
  /** Ends the stream. */
  readonly signal?: AbortSignal | undefined;
}
