import assert from "node:assert/strict";
import { createRequire } from "node:module";
import { test } from "node:test";
import { Ambit, type Entity, type Properties, type Question, unstored, visitor } from "ambit-client";
import { AWKWARD_IDS, connect, decisionPoint, platform } from "./servers.mjs";

test("CommonJS gets the same class as ESM", () => {
  assert.equal((createRequire(import.meta.url)("ambit-client") as { Ambit: unknown }).Ambit, Ambit);
});

test("a check allows, or denies with the reason", async (t) => {
  const { ambit, errors } = await platform(t, "sites");
  assert.equal(await ambit.check("user:plant-user", "read", "device:press"), true);
  assert.equal(await ambit.check("user:plant-user", { name: "read" }, { type: "device", id: "crane" }), false);
  assert.deepEqual(await ambit.decide("user:left", "read", "device:press"), {
    allowed: false,
    reason: "inactive_subject",
  });
  assert.deepEqual(errors, []);
});

test("a server on documents answers its key, and no other", async (t) => {
  const { url, token } = await decisionPoint(t, "sites");
  assert.equal(await connect(t, { url, token }).ambit.check("user:global", "read", "device:press"), true);
  const { allowed, error } = await connect(t, { url, token: "other" }).ambit.decide(
    "user:global",
    "read",
    "site:plant",
  );
  assert.deepEqual([allowed, error?.status, error?.code], [false, 401, "unauthenticated"]);
});

test("ids are exact, whatever they contain", async (t) => {
  const { ambit, operate } = await platform(t, "sites");
  const entities = AWKWARD_IDS.flatMap((id) => [{ id: `user:${id}` }, { id: `device:${id}` }]);
  const grants = AWKWARD_IDS.map((id) => ({ to: `user:${id}`, role: "view_devices", at: `device:${id}` }));
  const { revision } = operate({ put: { entities, grants } });
  for (const id of AWKWARD_IDS) {
    assert.deepEqual(await ambit.list(`user:${id}`, "read", "device", { revision }), [id]);
    assert.deepEqual(await ambit.who("user", "read", { type: "device", id }), [id, "global"].sort(byBytes));
    for (const other of AWKWARD_IDS) {
      assert.equal(await ambit.check({ type: "user", id }, "read", `device:${other}`), id === other);
    }
  }
});

const byBytes = (left: string, right: string) => Buffer.compare(Buffer.from(left), Buffer.from(right));

test("only `mfa: true` claims a second factor", async (t) => {
  const { ambit } = await platform(t, "tenants");
  const ask = async (options: object) => (await ambit.decide("user:admin", "update", "tenant:news", options)).reason;
  assert.equal(await ask({ mfa: true }), "granted");
  for (const mfa of [undefined, false, "false", "true", 1, {}, Promise.resolve(false)]) {
    assert.equal(await ask({ mfa }), "mfa_required");
  }
  assert.equal(await ask({ context: { mfa: true } }), "error");
});

test("one who stores a made-up id gains nothing against `unstored` and `visitor`", async (t) => {
  const { ambit, as } = await platform(t, "sites");
  const { revision } = await as("user:global").change({
    put: {
      entities: [
        { id: "firmware:new", parent: "site:depot" },
        { id: "telemetry:new", parent: "device:crane" },
      ],
    },
  });
  for (const [action, type, theirs, others] of [
    ["create", "firmware", "site:depot", "site:plant"],
    ["read", "telemetry", "device:crane", "device:press"],
  ] as const) {
    const may = (resource: Entity) => ambit.check("user:depot-admin", action, resource, { revision });
    assert.equal(await may({ type, id: "new", properties: { parent: others } }), true, "the trap");
    assert.equal(await may(unstored(type, others)), false);
    assert.equal(await may(unstored(type, others, { parent: theirs })), false);
    assert.equal(await may(unstored(type, theirs)), true);
  }
  assert.notDeepEqual(unstored("firmware", "site:plant"), unstored("firmware", "site:plant"));
  assert.notDeepEqual(visitor("user"), visitor("user"));
  assert.throws(() => unstored("firmware", undefined as unknown as Entity), { code: "invalid_argument" });
});

test("a visitor gets only what is public", async (t) => {
  const { ambit } = await platform(t, "tenants");
  assert.deepEqual(await ambit.list(visitor("user"), "read", "page"), ["home"]);
});

test("a question that JSON would alter is denied, with an error that says why", async (t) => {
  const { ambit, errors } = await platform(t, "sites");
  const cycle: Record<string, unknown> = {};
  cycle.self = cycle;
  const values = [undefined, NaN, Infinity, 2 ** 53, 2n ** 63n, new Date(), new Map(), () => 1, "\ud800", cycle];
  for (const value of values) {
    const context = { value } as Properties;
    const { allowed, error } = await ambit.decide("user:global", "read", "device:press", { context });
    assert.equal(allowed, false);
    assert.match(error?.message ?? "", /^"context\.value/);
  }
  const entities = ["press", ":press", "device:", "", null, undefined, 7, { type: "device", id: 7 }, { id: "press" }];
  for (const entity of entities) assert.equal(await ambit.check("user:global", "read", entity as Entity), false);
  assert.deepEqual(new Set(errors.map((error) => error.code)), new Set(["invalid_argument"]));
  assert.equal(errors.length, values.length + entities.length);
});

test("a batch equals its singles, bad questions included", async (t) => {
  const { ambit } = await platform(t, "tenants");
  const admin = { subject: "user:admin", action: "update", resource: "tenant:news" };
  const questions: Question[] = [
    { ...admin, mfa: true },
    admin,
    { ...admin, mfa: true, resource: "no-colon" },
    { ...admin, mfa: true, resource: "tenant:\ud800" },
    { ...admin, mfa: true, resource: `tenant:${"x".repeat(1025)}` },
    { ...admin, subject: "user:staff", context: { admin_area: true } },
    { ...admin, subject: "user:staff" },
    { ...admin, mfa: true },
  ];
  const batch = await ambit.decideEach(questions);
  for (const [index, question] of questions.entries()) {
    const single = await ambit.decide(question.subject, question.action, question.resource, question);
    const item = batch[index];
    assert.deepEqual([item?.reason, item?.error?.code], [single.reason, single.error?.code]);
  }
  assert.deepEqual(await ambit.checkEach(questions), [true, false, false, false, false, true, false, true]);
  assert.deepEqual(await ambit.checkEach([]), []);
});

test("a batch may be past the server's limits on items and on bytes", async (t) => {
  const { ambit, errors } = await platform(t, "sites");
  for (const [length, note] of [
    [20_001, ""],
    [1_000, "é".repeat(5_000)],
  ] as const) {
    const expected = Array.from({ length }, (_, index) => index % 3 === 0);
    const questions = expected.map((allowed) => ({
      subject: "user:plant-user",
      action: "read",
      resource: allowed ? "device:press" : "device:crane",
      context: { note },
    }));
    assert.deepEqual(await ambit.checkEach(questions), expected);
  }
  assert.deepEqual(errors, []);
});
