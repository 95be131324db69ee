import assert from "node:assert/strict";
import { createRequire } from "node:module";
import { test, type TestContext } from "node:test";
import { type Ambit, unstored, visitor } from "ambit-client";
import { createGuard, type GuardSettings, param } from "ambit-client/express";
import express5, { type Request, type RequestHandler } from "express";
import { AWKWARD_IDS, listen, platform } from "./servers.mjs";

const express4 = createRequire(import.meta.url)("express4") as typeof express5;

// These headers stand in for a session.
function identify(request: Request) {
  const id = request.get("Test-User");
  return id === undefined ? undefined : { subject: { type: "user", id }, mfa: request.get("Test-Mfa") === "yes" };
}

for (const [version, express] of [
  [4, express4],
  [5, express5],
] as const) {
  async function application(t: TestContext, ambit: Ambit, settings: Partial<GuardSettings> = {}) {
    const guard = createGuard(ambit, { identify, ...settings });
    const served: string[] = [];
    const handler: RequestHandler = (request, response) => {
      served.push(request.path);
      response.send("served");
    };
    const site = (request: Request) => ({ type: "site", id: request.query.site as string });
    const app = express().set("env", "test");
    app.get("/devices/:id", guard("read", param("device", "id")), handler);
    app.get("/pages/:id", guard("read", param("page", "id")), handler);
    app.get(
      "/upload",
      guard("create", (request) => unstored("firmware", site(request))),
      handler,
    );
    app.get("/settings", guard("update", "tenant:news"), handler);
    app.get(
      "/gone",
      guard("read", () => Promise.resolve(null)),
      handler,
    );
    app.get("/misnamed/:id", guard("read", param("device", "device")), handler);
    app.use(handler);
    const { url } = await listen(t, app);
    const get = (path: string, user?: string, headers: Record<string, string> = {}) =>
      fetch(url + path, { redirect: "manual", headers: { ...(user && { "Test-User": user }), ...headers } });
    return { served, get, status: async (...call: Parameters<typeof get>) => (await get(...call)).status };
  }

  test(`Express ${version}: a handler runs only when Ambit allows`, async (t) => {
    const { ambit, stop } = await platform(t, "sites");
    const { status, get, served } = await application(t, ambit);
    assert.equal(await status("/devices/press", "plant-user"), 200);
    assert.equal(await status("/devices/press"), 401);
    assert.equal(await status("/devices/crane", "plant-user"), 403);
    assert.equal(await status(`/devices/${"x".repeat(1025)}`, "global"), 403);
    assert.equal(await status("/gone", "global"), 403);
    assert.equal(await status("/misnamed/press", "global"), 500);
    const body = async (path: string) => (await get(path, "plant-user")).text();
    assert.equal(await body("/devices/crane"), await body("/devices/absent"));
    await stop();
    assert.equal(await status("/devices/press", "plant-user"), 503);
    assert.deepEqual(served, ["/devices/press"]);
  });

  test(`Express ${version}: a route's id is judged as the handler gets it, and a revocation counts at once`, async (t) => {
    const admin = (await platform(t, "sites")).as("user:global");
    const { status } = await application(t, admin);
    await admin.change({ put: { entities: AWKWARD_IDS.map((id) => ({ id: `device:${id}`, parent: "site:plant" })) } });
    for (const id of AWKWARD_IDS) {
      const path = `/devices/${encodeURIComponent(id)}`;
      assert.deepEqual([await status(path, "plant-user"), await status(path, "depot-admin")], [200, 403], id);
    }
    await admin.change({ delete: { grants: [{ to: "user:plant-user", role: "site_user", at: "site:plant" }] } });
    assert.equal(await status("/devices/Ana", "plant-user"), 403);
  });

  test(`Express ${version}: creating is judged at the site that is named`, async (t) => {
    const { status, served } = await application(t, (await platform(t, "sites")).ambit);
    assert.equal(await status("/upload?site=depot", "depot-admin"), 200);
    assert.equal(await status("/upload?site=plant", "depot-admin"), 403);
    assert.equal(await status("/upload?site=depot&site=plant", "depot-admin"), 403);
    assert.equal(await status("/upload", "global"), 403);
    assert.deepEqual(served, ["/upload"]);
  });

  test(`Express ${version}: a refusal can lead to the second factor, and visitors see what is public`, async (t) => {
    const { status, get } = await application(t, (await platform(t, "tenants")).ambit, {
      identify: (request) => Promise.resolve(identify(request) ?? { subject: visitor("user") }),
      refuse: (_request, response, { status, decision }) =>
        decision?.reason === "mfa_required" ? response.redirect("/second-factor") : response.sendStatus(status),
    });
    assert.equal((await get("/settings", "admin")).headers.get("Location"), "/second-factor");
    assert.equal(await status("/settings", "admin", { "Test-Mfa": "yes" }), 200);
    assert.equal(await status("/settings", "editor", { "Test-Mfa": "yes" }), 403);
    assert.deepEqual([await status("/pages/home"), await status("/pages/about")], [200, 403]);
  });

  test(`Express ${version}: whatever a callback throws, no handler runs`, async (t) => {
    const { ambit } = await platform(t, "sites");
    for (const thrown of [undefined, null, "route", "router", new Error("broken")]) {
      const fail = () => {
        throw thrown as Error;
      };
      for (const settings of [{ identify: fail }, { refuse: fail }]) {
        const { status, served } = await application(t, ambit, settings);
        assert.deepEqual([await status("/devices/crane", "plant-user"), served], [500, []]);
      }
    }
  });

  test(`Express ${version}: a token that Ambit refuses is an outage, not the user's 401`, async (t) => {
    const { ambit } = await platform(t, "sites", { token: "revoked" });
    assert.equal(await (await application(t, ambit)).status("/devices/press", "global"), 503);
  });
}
