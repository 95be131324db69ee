import assert from "node:assert/strict";
import { test } from "node:test";
import type { ExplainOptions, ListOptions } from "ambit-client";
import { connect, decisionPoint, platform } from "./servers.mjs";

test("a list is whole across pages, or an error", async (t) => {
  const { ambit, run, as } = await platform(t, "sites");
  const ids = Array.from({ length: 20_000 }, (_, index) => `d${String(index).padStart(5, "0")}`);
  run(["import", "-"], JSON.stringify({ entities: ids.map((id) => ({ id: `device:${id}`, parent: "site:depot" })) }));
  // A node reads the log before it refuses a token that it does not know, so this sees the import.
  const strict = as("token:host", { maxResults: 20_000 });
  await assert.rejects(strict.list("user:depot-admin", "read", "device"), { code: "too_many_results" });
  assert.deepEqual(await strict.list("user:depot-admin", "read", "device", { matching: "D" }), ids);
  assert.deepEqual(await ambit.list("user:depot-admin", "read", "device"), ["crane", ...ids]);
});

test("a list can be narrowed, and taken a page at a time", async (t) => {
  const { ambit } = await platform(t, "sites");
  const list = (options: ListOptions) => ambit.list("user:global", "read", "device", options);
  assert.deepEqual(await list({ within: "site:plant" }), ["kiln", "press"]);
  assert.deepEqual(await list({ direct: true }), ["fresh"]);
  await assert.rejects(list({ within: undefined } as unknown as ListOptions), { code: "invalid_argument" });

  const first = await ambit.listPage("user:global", "read", "device", { limit: 3, total: true });
  assert.deepEqual([first.ids, first.total], [["boiler", "crane", "fresh"], 5]);
  assert.deepEqual(await ambit.listPage("user:global", "read", "device", { after: first.next }), {
    ids: ["kiln", "press"],
  });
  await assert.rejects(ambit.listPage("user:global", "read", "site", { after: first.next }), { code: "invalid_token" });
});

test("who and actions follow the second factor", async (t) => {
  const { ambit } = await platform(t, "tenants");
  assert.deepEqual(await ambit.who("user", "update", "tenant:news"), ["demo-admin"]);
  assert.deepEqual(await ambit.who("user", "update", "tenant:news", { mfa: true }), ["admin", "demo-admin"]);
  assert.deepEqual(await ambit.who("user", "update", "tenant:news", { mfa: true, matching: "demo" }), ["demo-admin"]);
  assert.deepEqual(await ambit.actions("user:viewer", "tenant:news"), ["view_dashboard", "read"]);
  assert.deepEqual(await ambit.actions("user:admin", "tenant:news"), []);
  assert.ok((await ambit.actions("user:admin", "tenant:news", { mfa: true })).includes("update"));
});

test("an explanation withholds what its viewer may not see", async (t) => {
  const { ambit } = connect(t, await decisionPoint(t, "tenants"));
  const explain = (options: ExplainOptions) => ambit.explain("user:admin", "update", "tenant:news", options);
  const whole = await explain({});
  assert.deepEqual([whole.decision, whole.reason], [false, "mfa_required"]);
  assert.deepEqual(whole.actions[0]?.near_misses[0]?.obstacles, ["role_condition"]);
  assert.equal((await explain({ viewer: "user:admin" })).reason, "no_grant");
  const own = await explain({ viewer: "user:admin", mfa: true });
  assert.equal(own.actions[0]?.grants[0]?.grant.role, "tenant_admin");
  await assert.rejects(explain({ viewer: "user:editor" }), { code: "forbidden", status: 403 });
  await assert.rejects(explain({ viewer: undefined } as unknown as ExplainOptions), { code: "invalid_argument" });
});

test("a filter is SQL with its values apart, or an error", async (t) => {
  const { ambit } = await platform(t, "sites");
  const mapping = { ancestors: { site: "site_id" } };
  const options = { mapping, dialect: "postgres", firstParameter: 3 } as const;
  assert.deepEqual(await ambit.filter("user:plant-user", "read", "telemetry", options), {
    text: '("site_id"::text IN ($3::text))',
    parameters: ["plant"],
    condition: { op: "in", column: "site_id", kind: "id", values: ["plant"] },
  });
  const nothing = await ambit.filter("user:nowhere", "read", "telemetry", { mapping, dialect: "sqlite" });
  assert.deepEqual(nothing.condition, { op: "false" });
  await assert.rejects(ambit.filter("user:plant-user", "read", "telemetry", { mapping: {}, dialect: "sqlite" }), {
    code: "no_filter",
  });
});

test("integers beyond 2^53 stay exact, both ways", async (t) => {
  const { ambit, operate } = await platform(t, "sites");
  const permissions = [{ types: ["reading"], actions: ["read"], when: "resource.serial == context.serial" }];
  const { revision } = operate({
    put: {
      types: { reading: { external: true, attrs: { serial: "number" } } },
      roles: { reader: { permissions } },
      grants: [{ to: "user:nowhere", role: "reader" }],
    },
  });
  const serial = 2n ** 53n + 1n;
  const asked = { context: { serial }, revision };
  const reading = (value: bigint) => ({ type: "reading", id: "r", properties: { serial: value } });
  assert.equal(await ambit.check("user:nowhere", "read", reading(serial), asked), true);
  assert.equal(await ambit.check("user:nowhere", "read", reading(serial - 1n), asked), false);
  const mapping = { attrs: { serial: "serial" } };
  const { parameters } = await ambit.filter("user:nowhere", "read", "reading", {
    ...asked,
    mapping,
    dialect: "sqlite",
  });
  assert.deepEqual(parameters, [serial]);
});
