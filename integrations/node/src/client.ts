import { randomUUID } from "node:crypto";
import { decideEach } from "./batch.js";
import { AmbitError, asAmbitError, invalidReply } from "./error.js";
import { encode, given } from "./json.js";
import * as replies from "./replies.js";
import * as requests from "./requests.js";
import { OwnRevision } from "./revisions.js";
import { checked, type CheckedSettings, headerWord, type Settings } from "./settings.js";
import { follow } from "./stream.js";
import { Transport } from "./transport.js";
import type { Decision, Explanation, Filter, Page } from "./types/answers.js";
import type { Change, ChangeOptions, FollowOptions, LogEntry, Outcome } from "./types/changes.js";
import type {
  Action,
  AskOptions,
  CallOptions,
  Entity,
  ExplainOptions,
  FilterOptions,
  ListOptions,
  PageOptions,
  Question,
  WhoOptions,
} from "./types/questions.js";

type Searched = "resource" | "subject" | "action";

const LARGEST_PAGE = 10_000;

/**
 * A client of one Ambit server or cluster. Make one and share it: it holds the connections.
 *
 * Checks deny on any error. Every other call gives its whole answer or rejects with an `AmbitError`.
 */
export class Ambit {
  // Not `#` fields, which would show in the declarations and need a newer `target` of whoever compiles against them.
  private readonly transport: Transport;
  private readonly own: OwnRevision;
  private readonly maxResults: number;
  private readonly onError: CheckedSettings["onError"];

  constructor(settings: Settings) {
    const valid = checked(settings);
    this.transport = new Transport(valid);
    this.own = new OwnRevision(valid.revisionHoldMs);
    this.maxResults = valid.maxResults;
    this.onError = valid.onError;
  }

  /** Whether the server allows it. Await it: a promise is truthy. */
  async check(subject: Entity, action: Action, resource: Entity, options?: AskOptions): Promise<boolean> {
    return (await this.decide(subject, action, resource, options)).allowed;
  }

  /** As `check`, with the reason or the error. */
  async decide(subject: Entity, action: Action, resource: Entity, options: AskOptions = {}): Promise<Decision> {
    let decision: Decision;
    try {
      const body = requests.evaluation({ subject, action, resource, mfa: options.mfa, context: options.context });
      decision = replies.decision(await this.post("/access/v1/evaluation", encode(body), options));
    } catch (cause) {
      decision = replies.failure(asAmbitError(cause));
    }
    this.report([decision]);
    return decision;
  }

  /** As `check`, for each question in order. */
  async checkEach(questions: readonly Question[], options?: CallOptions): Promise<boolean[]> {
    return (await this.decideEach(questions, options)).map((decision) => decision.allowed);
  }

  /** As `decide`, for each question in order. */
  async decideEach(questions: readonly Question[], options: CallOptions = {}): Promise<Decision[]> {
    const decisions = await decideEach(questions, (body) => this.post("/access/v1/evaluations", body, options));
    this.report(decisions);
    return decisions;
  }

  /** The ids of all stored entities of the type on which the subject may act. */
  async list(subject: Entity, action: Action, type: string, options: ListOptions = {}): Promise<string[]> {
    return this.searchAll("resource", requests.resourceSearch(subject, action, type, options), options);
  }

  /** One page of `list`, for a screen. */
  async listPage(
    subject: Entity,
    action: Action,
    type: string,
    options: ListOptions & PageOptions = {},
  ): Promise<Page> {
    return this.search("resource", requests.resourceSearch(subject, action, type, options), options);
  }

  /** The ids of all stored principals of the type who may act on the resource. */
  async who(type: string, action: Action, resource: Entity, options: WhoOptions = {}): Promise<string[]> {
    return this.searchAll("subject", requests.subjectSearch(type, action, resource, options), options);
  }

  /** All actions and bundles that the subject may use on the resource. */
  async actions(subject: Entity, resource: Entity, options: AskOptions = {}): Promise<string[]> {
    return this.searchAll("action", requests.actionSearch(subject, resource, options), options);
  }

  /** A decision and its grounds. Name a `viewer` before you show it to anyone. */
  async explain(subject: Entity, action: Action, resource: Entity, options: ExplainOptions = {}): Promise<Explanation> {
    const body = encode(requests.explanation(subject, action, resource, options));
    return replies.explanation(await this.post("/v1/explain", body, options));
  }

  /** A condition that selects the rows of your own table on which the subject may act. */
  async filter(subject: Entity, action: Action, type: string, options: FilterOptions): Promise<Filter> {
    const body = encode(requests.filter(subject, action, type, options));
    return replies.filter(await this.post("/v1/filter", body, options), options.dialect);
  }

  /** Makes one atomic change, with the rights of the client's token. The client's later questions see it. */
  async change(change: Change, options: ChangeOptions = {}): Promise<Outcome> {
    const reply = await this.transport.send({
      path: "/v1/changes",
      body: encode(change),
      idempotencyKey: headerWord(options.idempotencyKey ?? randomUUID(), "idempotencyKey", 256),
      revision: this.own.atLeast(options.revision),
      signal: options.signal,
    });
    const outcome = replies.outcome(reply);
    this.own.remember(outcome.revision);
    return outcome;
  }

  /** Every change after a revision, whole and in order, waiting for new ones until `signal` aborts. */
  follow(options: FollowOptions = {}): AsyncGenerator<LogEntry, void, undefined> {
    return follow(this.transport, options, this.maxResults);
  }

  /** Ends the calls under way, and refuses new ones. A process can exit without it. */
  close(): void {
    this.transport.close();
  }

  private async post(path: string, body: string, { revision, signal }: CallOptions) {
    return this.transport.send({ path, body, revision: this.own.atLeast(revision), signal });
  }

  private async search(searched: Searched, question: object, options: CallOptions & PageOptions): Promise<Page> {
    const page = given({ limit: options.limit, token: options.after, total: options.total });
    const reply = await this.post(`/access/v1/search/${searched}`, encode({ ...question, page }), options);
    return replies.page(reply, searched === "action" ? "name" : "id");
  }

  private async searchAll(searched: Searched, question: object, { revision, signal }: CallOptions): Promise<string[]> {
    const all: string[] = [];
    let after: string | undefined;
    do {
      const { ids, next } = await this.search(searched, question, { revision, signal, after, limit: LARGEST_PAGE });
      if (next !== undefined && (next === after || ids.length === 0)) throw invalidReply("leads to no further result");
      for (const id of ids) all.push(id);
      if (all.length > this.maxResults) {
        const message = `There are more than ${this.maxResults} results; narrow the question, or raise \`maxResults\`.`;
        throw new AmbitError("too_many_results", message);
      }
      after = next;
    } while (after !== undefined);
    return all;
  }

  private report(decisions: Decision[]): void {
    for (const error of new Set(decisions.map((decision) => decision.error))) {
      if (!error) continue;
      // A listener that throws or rejects must not turn a denial into a crash.
      new Promise((resolve) => resolve(this.onError(error))).catch(console.error);
    }
  }
}
