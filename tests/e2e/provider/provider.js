// A real OpenID provider on loopback: provider.js CLIENTS_JSON. It prints its issuer.
// Its sign-in page takes the person from the header `X-Person`, as {sub, amr, ...claims}.
import { generateKeyPairSync } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import process from "node:process";

import Provider from "oidc-provider";

const server = createServer().listen(0, "127.0.0.1");
await once(server, "listening");
const issuer = `http://127.0.0.1:${server.address().port}`;

const people = new Map();
const keyOf = (type, options) => generateKeyPairSync(type, options).privateKey.export({ format: "jwk" });
const provider = new Provider(issuer, {
  clients: JSON.parse(process.argv[2]),
  jwks: { keys: [keyOf("rsa", { modulusLength: 2048 }), keyOf("ec", { namedCurve: "P-256" })] },
  claims: { openid: ["sub", "amr"], email: ["email", "email_verified"], profile: ["name", "groups"] },
  cookies: { keys: ["only for tests"] },
  features: { devInteractions: { enabled: false } },
  pkce: { required: () => true },
  findAccount: (_, accountId) => ({ accountId, claims: () => people.get(accountId) }),
});

async function signIn(request, response) {
  const { amr, ...claims } = JSON.parse(request.headers["x-person"]);
  people.set(claims.sub, claims);
  const { params } = await provider.interactionDetails(request, response);
  const grant = new provider.Grant({ accountId: claims.sub, clientId: params.client_id });
  grant.addOIDCScope(params.scope);
  const result = { login: { accountId: claims.sub, amr }, consent: { grantId: await grant.save() } };
  await provider.interactionFinished(request, response, result);
}

const handle = provider.callback();
server.on("request", (request, response) =>
  request.url.startsWith("/interaction/") ? signIn(request, response) : handle(request, response),
);
process.stdout.write(`ready ${issuer}\n`);
