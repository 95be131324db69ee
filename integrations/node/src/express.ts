// Middleware for Express 4 and 5. It takes only types from Express.

import type { Request, RequestHandler, Response } from "express";
import type { Ambit } from "./client.js";
import { AmbitError } from "./error.js";
import type { Decision } from "./types/answers.js";
import type { Action, AskOptions, Entity } from "./types/questions.js";

export type FromRequest<T> = (request: Request) => T | Promise<T>;

/** Who is asking. It is also the options of the client's questions. */
export interface Identity extends AskOptions {
  readonly subject: Entity;
}

export interface Refusal {
  /** 401 if nobody is signed in, 503 if Ambit gave no answer, and otherwise 403. */
  readonly status: 401 | 403 | 503;
  /** Absent if Ambit was not asked. */
  readonly decision?: Decision;
}

export interface GuardSettings {
  /** From the session that your application has verified. Nothing if nobody is signed in. */
  readonly identify: FromRequest<Identity | null | undefined>;
  /** Answers a request that may not go on. The default is JSON without the reason. */
  readonly refuse?: (request: Request, response: Response, refusal: Refusal) => unknown;
}

export type Resource = Entity | FromRequest<Entity | null | undefined>;

/** Middleware that lets a request go on only if Ambit allows the action. No resource is a 403. */
export type Guard = (action: Action, resource: Resource) => RequestHandler;

const BODIES = {
  401: { error: "Sign in first.", code: "unauthenticated" },
  403: { error: "You may not do this.", code: "forbidden" },
  503: { error: "Access cannot be checked now.", code: "unavailable" },
};

export function createGuard(ambit: Ambit, { identify, refuse = refuseWithJson }: GuardSettings): Guard {
  return (action, resource) => {
    async function judge(request: Request): Promise<Refusal | "allowed"> {
      const identity = await identify(request);
      if (!identity) return { status: 401 };
      const target = await find(resource, request);
      if (target === undefined || target === null) return { status: 403 };
      const decision = await ambit.decide(identity.subject, action, target, identity);
      return decision.allowed ? "allowed" : { status: isOutage(decision) ? 503 : 403, decision };
    }

    return (request, response, next) => {
      judge(request)
        .then((verdict) => (verdict === "allowed" ? next() : refuse(request, response, verdict)))
        .catch((cause: unknown) => {
          // Express would take `undefined` or "route" as leave to go on.
          next(cause instanceof Error ? cause : new Error("A callback of the guard failed.", { cause }));
        });
    };
  };
}

/** The entity whose id is the route's parameter, as `param("device", "id")` for `/devices/:id`. */
export function param(type: string, name: string): FromRequest<Entity> {
  return (request) => {
    const id: unknown = request.params[name];
    if (typeof id !== "string") throw new Error(`The route has no parameter \`${name}\` of one segment.`);
    return { type, id };
  };
}

// `unstored` refuses a parent that the request left out or repeated, which names no resource.
async function find(resource: Resource, request: Request) {
  try {
    return typeof resource === "function" ? await resource(request) : resource;
  } catch (error) {
    if (error instanceof AmbitError && error.code === "invalid_argument") return undefined;
    throw error;
  }
}

// A question that is itself bad, such as one with an over-long id, is the caller's fault and no outage.
function isOutage({ error }: Decision): boolean {
  return error !== undefined && error.code !== "invalid_argument" && ![400, 403, 413].includes(error.status ?? 0);
}

function refuseWithJson(_request: Request, response: Response, { status }: Refusal): void {
  response.status(status).set("Cache-Control", "no-store").json(BODIES[status]);
}
