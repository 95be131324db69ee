// The bodies of questions.

import { entityOf } from "./entities.js";
import { invalidArgument } from "./error.js";
import { given, isRecord } from "./json.js";
import type {
  Action,
  Circumstances,
  Entity,
  ExplainOptions,
  FilterOptions,
  ListOptions,
  Question,
  WhoOptions,
} from "./types/questions.js";

const actionOf = (action: Action) => (typeof action === "string" ? { name: action } : action);

// `mfa` is always stated, since the server's default can be that of the client's own token.
function contextOf({ mfa, context = {} }: Circumstances) {
  if (!isRecord(context)) throw invalidArgument("The context must be an object.");
  if ("mfa" in context) throw invalidArgument("The context must not hold `mfa`, which is an option of its own.");
  return { ...context, mfa: mfa === true };
}

export function evaluation(question: Question) {
  return {
    subject: entityOf(question.subject, "subject"),
    action: actionOf(question.action),
    resource: entityOf(question.resource, "resource"),
    context: contextOf(question),
  };
}

function aboutType(subject: Entity, action: Action, type: string, circumstances: Circumstances) {
  return {
    subject: entityOf(subject, "subject"),
    action: actionOf(action),
    resource: { type },
    context: contextOf(circumstances),
  };
}

export function resourceSearch(subject: Entity, action: Action, type: string, options: ListOptions) {
  const within = "within" in options ? entityOf(options.within, "option `within`") : undefined;
  return {
    ...aboutType(subject, action, type, options),
    options: given({ within, direct: options.direct, matching: options.matching }),
  };
}

export function subjectSearch(type: string, action: Action, resource: Entity, options: WhoOptions) {
  return {
    subject: { type },
    action: actionOf(action),
    resource: entityOf(resource, "resource"),
    context: contextOf(options),
    options: given({ matching: options.matching }),
  };
}

export function actionSearch(subject: Entity, resource: Entity, circumstances: Circumstances) {
  return {
    subject: entityOf(subject, "subject"),
    resource: entityOf(resource, "resource"),
    context: contextOf(circumstances),
  };
}

export function explanation(subject: Entity, action: Action, resource: Entity, options: ExplainOptions) {
  const body = evaluation({ subject, action, resource, mfa: options.mfa, context: options.context });
  // A viewer that is `undefined` is an error: without one, nothing is withheld.
  if (!("viewer" in options)) return body;
  const { type, id } = entityOf(options.viewer, "viewer");
  const isSubject = type === body.subject.type && id === body.subject.id;
  return {
    ...body,
    viewer: { type, id, context: contextOf(options.viewerCircumstances ?? (isSubject ? options : {})) },
  };
}

export function filter(subject: Entity, action: Action, type: string, options: FilterOptions) {
  return {
    ...aboutType(subject, action, type, options),
    mapping: options.mapping,
    dialect: options.dialect,
    ...given({ first_parameter: options.firstParameter }),
  };
}
