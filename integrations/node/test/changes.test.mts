import assert from "node:assert/strict";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { AmbitError, type Change, type LogEntry } from "ambit-client";
import { connect, json, platform, scripted, serve } from "./servers.mjs";

const GRANT = { to: "user:nowhere", role: "site_user", at: "site:plant" };
const revisionAt = (entry: number) => `${entry}-0123456789abcdef`;

test("another server of the store sees a change at once, given its revision", async (t) => {
  const { as, data, token } = await platform(t, "sites");
  const admin = as("user:global");
  const { ambit, errors } = connect(t, { url: (await serve(t, ["--data", data])).url, token });
  for (let round = 0; round < 20; round++) {
    const granted = round % 2 === 0;
    const { revision } = await admin.change(granted ? { put: { grants: [GRANT] } } : { delete: { grants: [GRANT] } });
    assert.equal(await ambit.check("user:nowhere", "read", "device:press", { revision }), granted);
  }
  assert.equal(errors.length, 0);
  for (const revision of [revisionAt(999), "1\r\nX: y", ""]) {
    assert.equal(await ambit.check("user:global", "read", "device:press", { revision }), false);
  }
  assert.deepEqual(
    errors.map((error) => error.code),
    ["not_ready", "invalid_argument", "invalid_argument"],
  );
});

test("the client sends its latest change's revision, or a later one that is asked for", async (t) => {
  const changed = (entry: number) => json({ revision: revisionAt(entry), implied: [] });
  const lagging = json({ error: "Not yet.", code: "not_ready" }, 503);
  const { ambit, requests } = await scripted(t, [changed(10), changed(9), lagging]);
  await ambit.change({});
  await ambit.change({});
  for (const revision of [undefined, revisionAt(2), revisionAt(11), undefined]) {
    await ambit.check("user:a", "read", "device:b", { revision });
  }
  assert.deepEqual(
    requests.map((request) => request.headers["ambit-revision"]),
    [undefined, ...[10, 10, 10, 11, 10].map(revisionAt)],
  );
});

test("a revision is forgotten after `revisionHoldMs`, so that a restore heals", async (t) => {
  const replies = [json({ revision: revisionAt(5), implied: [] }), json({ decision: true })];
  const { ambit, requests } = await scripted(t, replies, { revisionHoldMs: 1 });
  await ambit.change({});
  await sleep(20);
  assert.equal(await ambit.check("user:a", "read", "device:b"), true);
  assert.equal(requests[1]?.headers["ambit-revision"], undefined);
});

test("a change is made once for its key, and not at all in a dry run", async (t) => {
  const admin = (await platform(t, "sites")).as("user:global");
  const change = { put: { grants: [GRANT] } };
  assert.ok((await admin.change({ ...change, dry_run: true })).preview);
  assert.equal(await admin.check("user:nowhere", "read", "device:press"), false);
  const first = await admin.change(change, { idempotencyKey: "once" });
  const second = await admin.change(change, { idempotencyKey: "once" });
  assert.deepEqual([second.revision, second.replayed], [first.revision, true]);
  assert.equal(await admin.check("user:nowhere", "read", "device:press"), true);
});

test("a refused change is an error with its faults", async (t) => {
  const { ambit, as } = await platform(t, "sites");
  await assert.rejects(ambit.change({ put: { grants: [GRANT] } }), { code: "forbidden", status: 403 });
  const misspelt = { put: { entities: [{ id: "device:x", parnet: "site:plant" }] } } as unknown as Change;
  await assert.rejects(as("user:global").change(misspelt), (error) => {
    assert.ok(error instanceof AmbitError);
    assert.deepEqual([error.code, error.faults[0]?.path], ["invalid_change", "put.entities[0].parnet"]);
    return true;
  });
});

test("a grant whose `at` is undefined does not become one at the platform", async (t) => {
  const admin = (await platform(t, "sites")).as("user:global");
  const change = { put: { grants: [{ to: "user:nowhere", role: "view_devices", at: undefined }] } };
  await assert.rejects(admin.change(change as unknown as Change), { message: /"put\.grants\.0\.at" is undefined/ });
  assert.deepEqual(await admin.list("user:nowhere", "read", "device"), []);
});

test("following gives each change whole, waits for the next, and ends at the signal", async (t) => {
  const { ambit, operate, as } = await platform(t, "sites");
  const { revision: after } = operate({ put: { grants: [GRANT] } });
  const large = operate({ put: { entities: Array.from({ length: 2_500 }, (_, n) => ({ id: `device:d${n}` })) } });
  const stop = new AbortController();
  const stream = ambit.follow({ after, signal: stop.signal });
  const next = async () => (await stream.next()).value as LogEntry;

  const first = await next();
  assert.deepEqual([first.revision, new Set(first.edits.map((edit) => edit.key)).size], [large.revision, 2_500]);
  const waiting = next();
  await sleep(50);
  const small = operate({ delete: { grants: [GRANT] } });
  const second = await waiting;
  assert.deepEqual([second.revision, second.edits.map((edit) => edit.before)], [small.revision, [GRANT]]);
  const last = stream.next();
  stop.abort();
  assert.equal((await last).done, true);

  assert.equal((await ambit.follow().next()).value?.number, 1);
  await assert.rejects(as("token:host", { maxResults: 2_000 }).follow({ after }).next(), { code: "too_many_results" });
  await assert.rejects(as("user:plant-user").follow().next(), { code: "forbidden" });
});
