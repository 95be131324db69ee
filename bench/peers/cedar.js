// node cedar.js FACTS SECONDS: times Cedar on the checks that facts.py wrote.
import { argv } from "node:process";
import { preparsePolicySet, statefulIsAuthorized } from "@cedar-policy/cedar-wasm/nodejs";
import { readLines, timeChecks } from "./timing.js";

/**
 * @typedef {object} Check
 * @property {string} subject
 * @property {string} action
 * @property {string} resource
 * @property {boolean} allowed
 * @property {string[]} groups
 * @property {string[]} granted
 */

const POLICY_SET = "fleet";
const POLICY = "permit(principal, action, resource) when { resource.granted.containsAny(context.groups) };";

/** @param {string} ref */
function uid(ref) {
  const [type, id] = ref.split(":");
  return { type, id };
}

/**
 * Groups are strings, which Cedar reads from JSON faster than entities.
 * @param {Check} check
 */
function request(check) {
  return {
    principal: uid(check.subject),
    action: { type: "Action", id: check.action },
    resource: uid(check.resource),
    context: { groups: check.groups },
    entities: [{ uid: uid(check.resource), attrs: { granted: check.granted }, parents: [] }],
    preparsedPolicySetId: POLICY_SET,
  };
}

/** @param {ReturnType<typeof request>} call */
function isAllowed(call) {
  const answer = statefulIsAuthorized(call);
  if (answer.type !== "success" || answer.response.diagnostics.errors.length) throw new Error(JSON.stringify(answer));
  return answer.response.decision === "allow";
}

const [facts, seconds] = argv.slice(2);
const parsed = preparsePolicySet(POLICY_SET, { staticPolicies: POLICY });
if (parsed.type !== "success") throw new Error(JSON.stringify(parsed));
/** @type {Check[]} */
const checks = readLines(facts).map((line) => JSON.parse(line));
await timeChecks(checks, Number(seconds), request, isAllowed);
