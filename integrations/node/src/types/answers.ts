// What the server answers. Its fields keep the names that they have in openapi.json.

import type { AmbitError } from "../error.js";
import type { Grant, Rule } from "./changes.js";
import type { Ref, Scalar } from "./questions.js";

export interface Decision {
  readonly allowed: boolean;
  /** `granted`, the server's reason for a denial, or `error`. It can tell that a hidden resource exists. */
  readonly reason: string;
  /** Why the question was not judged. */
  readonly error?: AmbitError;
}

export interface Page {
  ids: string[];
  /** The next page's `after`. The last page has none. */
  next?: string;
  total?: number;
}

export interface Explanation {
  decision: boolean;
  reason: string;
  /** Plain text with users' names in it. Escape it for a page. */
  sentences: string[];
  actions: ActionFinding[];
}

export interface ActionFinding {
  action: string;
  decision: boolean;
  reason: string;
  failed_step?: "action" | "resource" | "subject" | "grants" | "rules";
  suspended?: Ref;
  grants: GrantFinding[];
  near_misses: GrantFinding[];
  scopes: { scope: Ref; allows: boolean; winner?: Rule; losers: Rule[] }[];
  truncated?: true;
}

export interface GrantFinding {
  grant: Grant;
  groups?: Ref[];
  held?: Grant[];
  way: Ref[];
  permission_role: string;
  role_condition?: string;
  permission_condition?: string;
  obstacles?: ("expired" | "suspended" | "sealed" | "role_condition" | "permission_condition")[];
  seal?: Ref;
}

export interface Filter {
  /** Goes after `WHERE`. No value stands in it. */
  text: string;
  parameters: Scalar[];
  /** The same as a tree, for a query builder. */
  condition: Condition;
}

export interface Term {
  column: string;
  kind: "id" | "string" | "ref" | "number" | "bool" | "list";
  prefix?: string;
}

export type Operand = Scalar | readonly Scalar[];
export type Comparison = "eq" | "ne" | "lt" | "le" | "gt" | "ge" | "contains" | "not_contains";

export type Condition =
  | { op: "true" | "false" }
  | { op: "and" | "or"; operands: Condition[] }
  | (Term & { op: "is_null" | "not_null" })
  | (Term & { op: "in" | "not_in"; values: Operand[] })
  | (Term & { op: Comparison; value: Operand })
  | (Term & { op: Comparison; other: Term });
