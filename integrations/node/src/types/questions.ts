// What a caller asks. No value may be `undefined`, unless its type says so.

/** An integer beyond 2^53 is a `bigint`, both ways. */
export type Scalar = string | number | bigint | boolean;
export type Value = Scalar | null | readonly Value[] | { readonly [key: string]: Value };
export type Properties = Readonly<Record<string, Value>>;

/** `type:id`, split at the first colon. */
export type Ref = string;
export type Entity = Ref | { readonly type: string; readonly id: string; readonly properties?: Properties };
export type Action = string | { readonly name: string; readonly properties?: Properties };

export interface Circumstances {
  /** Whether this sign-in passed a second factor. Only `true` says that it did. */
  readonly mfa?: boolean | undefined;
  /** Values for `context.X` in conditions, other than `mfa`. The server believes them. */
  readonly context?: Properties | undefined;
}

export interface CallOptions {
  /** The answer is of this revision or a later one. The client's own changes need none. */
  readonly revision?: string | undefined;
  readonly signal?: AbortSignal | undefined;
}

export type AskOptions = Circumstances & CallOptions;

export interface Question extends Circumstances {
  readonly subject: Entity;
  readonly action: Action;
  readonly resource: Entity;
}

export interface WhoOptions extends AskOptions {
  /** Keeps those whose name or id contains this text, ignoring case. */
  readonly matching?: string | undefined;
}

export interface ListOptions extends WhoOptions {
  /** Keeps those beneath this entity. */
  readonly within?: Entity;
  /** Keeps only the direct children of `within`, or of the root. */
  readonly direct?: boolean | undefined;
}

export interface PageOptions {
  /** 1,000 unless given; the server lowers it to 10,000. */
  readonly limit?: number | undefined;
  /** The `next` of the page before, with the same question. */
  readonly after?: string | undefined;
  /** Also count the results of all pages. */
  readonly total?: boolean | undefined;
}

export interface ExplainOptions extends AskOptions {
  /** To whom it will be shown. What they may not see is left out. */
  readonly viewer?: Entity;
  /** The viewer's own, if they are not the subject. */
  readonly viewerCircumstances?: Circumstances | undefined;
}

export type Column = string | { readonly column: string; readonly type?: string; readonly refs?: boolean };

export interface Mapping {
  readonly id?: Column;
  readonly parent?: Column;
  readonly ancestors?: Readonly<Record<string, Column>>;
  readonly attrs?: Readonly<Record<string, Column>>;
  readonly created_by?: Column;
  readonly mirrored?: boolean;
}

export interface FilterOptions extends AskOptions {
  readonly mapping: Mapping;
  readonly dialect: "postgres" | "sqlite";
  /** The number of PostgreSQL's first parameter; 1 unless given. */
  readonly firstParameter?: number | undefined;
}
