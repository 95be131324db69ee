// Grows one tenant of the `fleet` sample to 1,000,000 devices, 5,000 groups and 100,000 users.

const TENANT = "tenant:polar";
export const DELEGATE = "user:auditor";
const SIZES = {
  customers: 100,
  sites: 1000,
  devices: 1_000_000,
  unassigned: 100_000,
  groups: 2500,
  users: 100_000,
  members: 20_000,
  rules: 1000,
  roles: 200,
};

/** Both sides of the benchmark have these. Their ids come last, so a search for them passes over everything. */
export const COMMON = {
  roles: {
    overseer: {
      owner: TENANT,
      name: "Overseer",
      permissions: [{ types: ["user", "user_group", "device", "device_group"], actions: ["read", "update"] }],
    },
  },
  entities: [
    { id: "device:zz", parent: TENANT, name: "Needle device" },
    {
      id: "user:zz",
      parent: TENANT,
      name: "Needle person",
      groups: ["user_group:engineers"],
      attrs: { email: "zz@example.com" },
    },
    { id: "site:zz", parent: TENANT, name: "Needle site" },
  ],
  grants: [
    { to: DELEGATE, role: "overseer", at: "user_group:engineers" },
    { to: "user:zz", role: "viewer", at: TENANT },
  ],
};

export function largeFleet(): string {
  const lines: string[] = [];
  const add = (part: string, count: number, record: (n: number) => object) => {
    for (let n = 0; n < count; ++n) lines.push(JSON.stringify({ [part]: part === "roles" ? record(n) : [record(n)] }));
  };
  const site = (n: number) => `site:s${n % SIZES.sites}`;
  add("entities", SIZES.customers, (n) => ({ id: `customer:c${n}`, parent: TENANT, name: `Customer ${n}` }));
  add("entities", SIZES.sites, (n) => ({ id: site(n), parent: `customer:c${n % SIZES.customers}`, name: `Site ${n}` }));
  add("entities", SIZES.groups, (n) => ({ id: `device_group:g${n}`, parent: site(n), name: `Line ${n}` }));
  add("entities", SIZES.groups, (n) => ({ id: `user_group:g${n}`, parent: TENANT, name: `Team ${n}` }));
  add("entities", SIZES.devices, (n) => ({
    id: `device:d${n}`,
    name: `Controller ${n}`,
    attrs: { serial: `FC-${n}`, model: "FC-200", status: "online" },
    ...(n >= SIZES.devices - SIZES.unassigned
      ? { parent: TENANT }
      : { parent: site(n % SIZES.groups), groups: [`device_group:g${n % SIZES.groups}`] }),
  }));
  add("entities", SIZES.users, (n) => ({
    id: `user:u${n}`,
    parent: TENANT,
    name: `Operator ${n}`,
    groups: [`user_group:g${n % SIZES.groups}`],
    attrs: { email: `u${n}@example.com` },
  }));
  add("grants", SIZES.groups, (n) => ({ to: `user_group:g${n}`, role: "technician", at: `device_group:g${n}` }));
  add("grants", SIZES.members, (n) => ({ to: `user:u${n}`, role: "viewer", at: TENANT }));
  for (const type of ["user_group", "device_group"])
    add("grants", SIZES.groups, (n) => ({ to: DELEGATE, role: "overseer", at: `${type}:g${n}` }));
  add("rules", SIZES.rules, (n) => ({
    at: "site:depot",
    effect: "deny",
    who: `user:u${n}`,
    actions: ["run"],
    resource: "command:*",
  }));
  add("roles", SIZES.roles, (n) => ({
    [`custom_${n}`]: { owner: TENANT, name: `Custom ${n}`, includes: ["view_devices"] },
  }));
  return lines.join("\n");
}
