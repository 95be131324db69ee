import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import type { RequestListener } from "node:http";
import { join } from "node:path";
import { test } from "node:test";
import { inspect } from "node:util";
import { Ambit, type Settings } from "ambit-client";
import { connect, decisionPoint, json, platform, scratchFolder, scripted } from "./servers.mjs";

const ASK = ["user:global", "read", "device:press"] as const;
const QUESTION = { subject: ASK[0], action: ASK[1], resource: ASK[2] };
const ALLOW = json({ decision: true });
const JSON_TYPE = { "Content-Type": "application/json" };
const silence: RequestListener = () => undefined;
const hangUp: RequestListener = (request) => request.socket.destroy();

test("when the server has gone, checks deny and all else rejects", async (t) => {
  const { ambit, stop, errors } = await platform(t, "sites");
  assert.equal(await ambit.check(...ASK), true);
  await stop();
  assert.equal(await ambit.check(...ASK), false);
  assert.deepEqual(await ambit.checkEach([QUESTION, QUESTION]), [false, false]);
  assert.deepEqual(
    errors.map((error) => error.code),
    ["unreachable", "unreachable"],
  );
  for (const call of [
    () => ambit.list("user:global", "read", "device"),
    () => ambit.who("user", "read", "device:press"),
    () => ambit.actions("user:global", "device:press"),
    () => ambit.explain(...ASK),
    () => ambit.filter("user:global", "read", "telemetry", { mapping: {}, dialect: "sqlite" }),
    () => ambit.change({}),
    () => ambit.follow().next(),
  ]) {
    await assert.rejects(call, { name: "AmbitError", code: "unreachable" });
  }
});

test("only a clean `true` allows", async (t) => {
  const bodies = ["", "true", "null", "[]", "{}", '{"decision":"true"}', '{"decision":1}', '{"decision":true'];
  const unclean: RequestListener[] = [
    ...bodies.map((body) => json(body)),
    json({ decision: true, context: { error: { status: 500 } } }),
    json({ evaluations: [{ decision: true }] }),
    ...[201, 304, 403, 500].map((status) => json({ decision: true }, status)),
    (_request, response) => response.writeHead(200, { "Content-Type": "text/html" }).end('{"decision":true}'),
    (_request, response) => response.writeHead(307, { Location: "/elsewhere" }).end(),
    (_request, response) => response.writeHead(200, JSON_TYPE).end(`{"decision":true}${" ".repeat(64 * 1024 * 1024)}`),
    (request, response) => {
      response.writeHead(200, { ...JSON_TYPE, "Content-Length": 99 });
      response.write('{"decision":true}', () => request.socket.destroy());
    },
  ];
  const { ambit, errors, requests } = await scripted(t, [...unclean, ALLOW]);
  for (const index of unclean.keys()) assert.equal(await ambit.check(...ASK), false, `reply ${index}`);
  assert.deepEqual([errors.length, requests.length], [unclean.length, unclean.length]);
  assert.equal(await ambit.check(...ASK), true);
});

test("a batch's reply of another length, or with an unclean item, allows nothing", async (t) => {
  const yes = { decision: true };
  const replies = [[yes], [yes, yes, yes], [yes, { decision: "true" }], [yes, null]];
  const { ambit } = await scripted(t, [...replies.map((evaluations) => json({ evaluations })), ALLOW]);
  for (let round = 0; round <= replies.length; round++) {
    assert.deepEqual(await ambit.checkEach([QUESTION, QUESTION]), [false, false]);
  }
});

test("a batch sends no more after its server has failed", async (t) => {
  const { ambit, requests } = await scripted(t, [hangUp]);
  const answers = await ambit.checkEach(new Array<typeof QUESTION>(20_001).fill(QUESTION));
  assert.deepEqual([answers.length, new Set(answers), requests.length], [20_001, new Set([false]), 1]);
});

test("a list that breaks off is an error, not a shorter list", async (t) => {
  const results = [{ type: "device", id: "a" }];
  const first = json({ page: { next_token: "more", count: 1 }, results });
  for (const [second, code] of [
    [json({ error: "Busy.", code: "too_busy" }, 503), "too_busy"],
    [hangUp, "unreachable"],
    [json({ results }), "invalid_reply"],
    [json({ page: { count: 1 }, results }), "invalid_reply"],
    [json({ page: { next_token: "", count: 2 }, results }), "invalid_reply"],
    [first, "invalid_reply"],
  ] as const) {
    const { ambit } = await scripted(t, [first, second]);
    await assert.rejects(ambit.list("user:a", "read", "device"), { code });
  }
});

test("a filter without a condition is an error", async (t) => {
  const reply = { condition: { op: "true" }, sql: { sqlite: { text: "", parameters: [] } } };
  const { ambit } = await scripted(t, [json(reply)]);
  await assert.rejects(ambit.filter("user:a", "read", "page", { mapping: {}, dialect: "sqlite" }), {
    code: "invalid_reply",
  });
});

test("the time-out covers silence, a reply that trickles, and waiting for a connection", async (t) => {
  const trickle: RequestListener = (_request, response) => {
    response.writeHead(200, JSON_TYPE).write('{"decision":true}');
    const timer = setInterval(() => response.write(" "), 5);
    response.on("close", () => clearInterval(timer));
  };
  for (const reply of [silence, trickle]) {
    const { ambit } = await scripted(t, [reply], { timeoutMs: 100, maxConnections: 1 });
    for (const decision of await Promise.all([1, 2, 3].map(() => ambit.decide(...ASK)))) {
      assert.deepEqual([decision.allowed, decision.error?.code], [false, "timeout"]);
    }
  }
});

test("a signal and `close` end calls that are under way or waiting", async (t) => {
  const { ambit } = await scripted(t, [silence], { maxConnections: 1 });
  const stop = new AbortController();
  const [signalled, ...others] = [ambit.decide(...ASK, stop), ambit.decide(...ASK), ambit.decide(...ASK)];
  stop.abort();
  assert.equal((await signalled).error?.code, "aborted");
  ambit.close();
  for (const decision of await Promise.all([...others, ambit.decide(...ASK)])) {
    assert.equal(decision.error?.code, "aborted");
  }
});

test("connections are reused, and no more are opened than allowed", async (t) => {
  const { ambit, requests } = await scripted(t, [ALLOW], { maxConnections: 3 });
  const connections = () => new Set(requests.map((request) => request.socket)).size;
  for (let round = 0; round < 20; round++) await ambit.check(...ASK);
  assert.equal(connections(), 1);
  const answers = await Promise.all(Array.from({ length: 100 }, () => ambit.check(...ASK)));
  assert.deepEqual([new Set(answers), connections()], [new Set([true]), 3]);
});

test("a request on a pooled connection that was closed is sent again, a change with the same key", async (t) => {
  const changed = json({ revision: "1-0123456789abcdef", implied: [] });
  const { ambit, requests } = await scripted(t, [ALLOW, hangUp, ALLOW, hangUp, changed]);
  assert.deepEqual([await ambit.check(...ASK), await ambit.check(...ASK)], [true, true]);
  await ambit.change({});
  const [lost, repeated] = requests.slice(3).map((request) => request.headers["idempotency-key"]);
  assert.ok(lost);
  assert.equal(repeated, lost);
});

test("HTTPS takes a certificate that is trusted", async (t) => {
  const folder = scratchFolder();
  const [certificate, key] = [join(folder, "cert.pem"), join(folder, "key.pem")];
  const request = "req -x509 -newkey ed25519 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1".split(" ");
  execFileSync("openssl", [...request, "-out", certificate, "-keyout", key], { stdio: "pipe" });
  const { url, token } = await decisionPoint(t, "sites", ["--tls-cert", certificate, "--tls-key", key]);
  assert.equal(await connect(t, { url, token, ca: readFileSync(certificate, "utf8") }).ambit.check(...ASK), true);
  assert.match((await connect(t, { url, token }).ambit.decide(...ASK)).error?.message ?? "", /self.signed/);
});

test("a URL's path is kept", async (t) => {
  const { url, requests } = await scripted(t, [ALLOW]);
  await connect(t, { url: `${url}/ambit/`, token: "key" }).ambit.check(...ASK);
  assert.equal(requests[0]?.url, "/ambit/access/v1/evaluation");
});

test("errors are printed unless there is a listener, and one that fails changes no answer", async (t) => {
  const printed = t.mock.method(console, "error", () => undefined);
  const { url, ambit } = await scripted(t, [hangUp], { onError: () => Promise.reject(new Error("listener")) });
  assert.equal(await ambit.check(...ASK), false);
  assert.equal(await new Ambit({ url, token: "key" }).check(...ASK), false);
  assert.match(inspect(printed.mock.calls.map((call) => call.arguments)), /listener[^]*unreachable/);
});

test("bad settings are refused at once, and the token is never shown", () => {
  const good = { url: "http://127.0.0.1:1", token: "secret" };
  for (const bad of [
    ...[undefined, "", "127.0.0.1:1", "ftp://127.0.0.1", "http://a:secret@127.0.0.1", `${good.url}/?a`].map((url) => ({
      url,
    })),
    ...[undefined, "", "secret\n", "é"].map((token) => ({ token })),
    ...[0, -1, NaN, Infinity, 2 ** 31, "5"].map((timeoutMs) => ({ timeoutMs })),
  ]) {
    assert.throws(
      () => new Ambit({ ...good, ...bad } as Settings),
      (error: Error) => error.message.startsWith(`\`${Object.keys(bad).join()}\``) && !error.message.includes("secret"),
    );
  }
  assert.doesNotMatch(inspect(new Ambit(good), { depth: null }), /secret/);
});
