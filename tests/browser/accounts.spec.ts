import { expect, test } from "./support/fixtures";
import { inspect } from "./support/inspect";
import { authenticatorCode } from "./support/programs";
import {
  activate,
  button,
  chooseRole,
  command,
  confirm,
  field,
  fill,
  follow,
  go,
  part,
  PASSWORD,
  review,
  row,
  secret,
  signIn,
  switcher,
  tabs,
} from "./support/steps";

const OTHER_PASSWORD = "quiet meadow eleven kettles";

test("a new admin activates, must set up a second factor, and signs in with it", async ({ start }) => {
  const world = await start("tenants");
  const admin = await world.as("user:shop-admin");
  await go(admin, "People");
  await button(admin, "New person").click();
  await fill(admin, { Name: "Second admin", Email: "second@example.com" });
  await chooseRole(admin, "Tenant Admin");
  await review(admin);
  await button(admin, "Create").click();
  const link = await secret(admin, "Activation link");
  await inspect(admin, "activation-link");

  const page = await world.visitor(link);
  await inspect(page, "activation");
  await activate(page, "second@example.com");
  const key = await secret(page, "Key");
  await expect(tabs(page)).toHaveCount(0);
  await inspect(page, "enrolment");
  world.provoked.push(400);
  await fill(page, { Code: "12345" });
  await button(page, "Confirm").click();
  await expect(field(page, "Code")).toHaveAttribute("aria-invalid", "true");
  await fill(page, { Code: authenticatorCode(key) });
  await button(page, "Confirm").click();
  const codes = (await secret(page, "Recovery codes")).split("\n");
  expect(codes).toHaveLength(10);
  await inspect(page, "recovery-codes");
  await button(page, "I have saved them").click();
  await expect(switcher(page)).toHaveText("Shop");

  for (const code of [authenticatorCode(key, 1), codes[0] ?? ""]) {
    await command(page.getByRole("banner"), "Sign out");
    await signIn(page, "second@example.com");
    await fill(page, { Code: code });
    if (code.length === 6) await inspect(page, "code");
    await button(page, "Continue").click();
    await expect(tabs(page).getByText("Support")).toBeVisible();
  }
  world.provoked.push(400);
  await page.goto(link);
  await expect(page.getByRole("heading")).toHaveText("This link does not work");
});

test("a given password must be changed, and a person runs their own sessions and tokens", async ({ start }) => {
  const world = await start("sites");
  const email = "plant-user@sites.example.com";
  const admin = await world.as("user:global");
  await go(admin, "Admin area");
  await follow(admin, "Users 10");
  await follow(admin, "Plant user");
  await part(admin, "Sign-in");
  await button(admin, "Set password").click();
  await fill(admin, { "New password": "password12345678" });
  world.provoked.push(400);
  await button(admin, "Set password").click();
  await expect(field(admin, "New password")).toHaveAttribute("aria-invalid", "true");
  await fill(admin, { "New password": OTHER_PASSWORD });
  await confirm(admin, "Set password");
  await inspect(admin, "others-account");

  // A shared link outlasts the sign-in.
  const page = await world.visitor(`${world.server.console}entity?scope=site:plant&ref=device:kiln`);
  world.provoked.push(401);
  await signIn(page, email, "not the password at all");
  await expect(page.getByRole("alert")).toContainText("The email or the password is wrong");
  await inspect(page, "sign-in");
  await signIn(page, email, OTHER_PASSWORD);
  await fill(page, { "New password": PASSWORD });
  await inspect(page, "new-password");
  await button(page, "Continue").click();
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("Kiln");

  const second = await world.visitor();
  await signIn(second, email);
  await expect(switcher(second)).toHaveText("Plant");
  await command(page.getByRole("banner"), "Profile and security");
  await expect(page.getByRole("table", { name: "Your roles" }).getByRole("cell")).toHaveText([
    "Site User",
    "Plant",
    "You",
    "Never",
  ]);
  await button(page, "New token").click();
  await fill(page, { Name: "Nightly report" });
  await button(page, "Create").click();
  const headers = { Authorization: `Bearer ${await secret(page, "API token")}` };
  const status = async () => (await fetch(`${world.server.url}/v1/me`, { headers })).status;
  await confirm(page, "Done");
  expect(await status()).toBe(200);
  await inspect(page, "profile");
  await row(page, "Nightly report").getByRole("button").click();
  await confirm(page, "Revoke");
  expect(await status()).toBe(401);

  await button(page, "End all others").click();
  await expect(page.getByRole("table", { name: "Sessions" }).locator("tbody tr")).toHaveText([/This one/]);
  world.provoked.push(401);
  await switcher(second).click();
  await expect(second.getByRole("heading", { name: "Sign in" })).toBeVisible();

  await button(page, "Change password").click();
  await fill(page, { "Current password": PASSWORD, "New password": OTHER_PASSWORD });
  await confirm(page, "Change password");
  await button(page, "Set up").click();
  await fill(page, { Code: authenticatorCode(await secret(page, "Key")) });
  await button(page, "Confirm").click();
  await confirm(page, "I have saved them");
  await expect(page.getByText("10 recovery codes left")).toBeVisible();
  await signIn(second, email, OTHER_PASSWORD);
  await expect(second.getByRole("heading", { name: "Enter your code" })).toBeVisible();
});

test("a sample link works once", async ({ start }) => {
  const world = await start("sites");
  const page = await world.as("user:plant-user");
  expect(page.url()).not.toContain("#");
  world.provoked.push(400);
  const late = await world.visitor(
    world.server.personas?.find(({ principal }) => principal === "user:plant-user")?.url,
  );
  await expect(late.getByRole("alert")).toContainText("used up");
});
