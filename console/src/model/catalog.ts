// The model as screens need it: with its defaults filled in, and a label for everything.
import type { IconName, Model, Role, TypeRecord } from "../api/types";
import { typeOf } from "./refs";
import { counted, humanize, pluralOf } from "./words";

export const COMMON_ACTIONS = ["read", "create", "update", "delete", "move", "grant", "list_members"];
const SCOPE_ACTIONS = ["manage_roles", "manage_rules", "read_audit", "invite_support", "decide"];
const FIELD_LABELS = new Map([
  ["id", "ID"],
  ["parent", "Belongs to"],
]);
const DEFAULT_COLUMNS = 4;

type Declared = Exclude<NonNullable<TypeRecord["attrs"]>[string], string>;
export type Attribute = Declared & { name: string };

export class EntityType {
  readonly shown: NonNullable<TypeRecord["presentation"]>;
  readonly label: string;
  readonly plural: string;
  readonly parents: string[];
  readonly members: string[];
  readonly attributes: Attribute[];
  readonly isScope: boolean;
  readonly isGroup: boolean;
  readonly isPerson: boolean;

  constructor(
    readonly name: string,
    readonly record: TypeRecord,
  ) {
    const isRoot = name === "platform";
    this.shown = record.presentation ?? {};
    this.label = this.shown.label ?? humanize(name);
    this.plural = this.shown.plural ?? pluralOf(this.label);
    this.parents = isRoot ? [] : (record.parents ?? ["platform"]);
    this.members = record.members ?? [];
    this.attributes = Object.entries(record.attrs ?? {}).map(([key, declared]) => ({
      name: key,
      ...(typeof declared === "string" ? { kind: declared } : declared),
    }));
    this.isScope = isRoot || record.scope === true;
    this.isGroup = record.members !== undefined;
    this.isPerson = record.principal === true && this.attribute("email")?.unique === true;
  }

  /** It can stand elsewhere than directly under the platform. */
  get isPlaced(): boolean {
    return this.parents.some((parent) => parent !== "platform");
  }

  get icon(): IconName {
    if (this.shown.icon) return this.shown.icon;
    if (this.isScope) return "building";
    if (this.isGroup) return "folder";
    if (this.isPerson) return "person";
    return this.record.principal ? "key" : "box";
  }

  get actions(): string[] {
    return [
      ...COMMON_ACTIONS,
      ...(this.record.actions ?? []),
      ...(this.record.principal ? ["manage_credentials"] : []),
      ...(this.isGroup ? ["add_member", "remove_member"] : []),
      ...(this.isScope ? SCOPE_ACTIONS : []),
      ...(this.name === "platform" ? ["administer"] : []),
    ];
  }

  get bundles(): string[] {
    return Object.keys(this.record.bundles ?? {});
  }

  /** Beside the name. */
  get columns(): string[] {
    const known = ["id", "parent", "groups", "created_by", ...this.attributes.map(({ name }) => name)];
    if (this.shown.columns) return this.shown.columns.filter((name) => known.includes(name));
    const first = this.attributes.slice(0, DEFAULT_COLUMNS).map(({ name }) => name);
    return this.isPlaced ? [...first, "parent"] : first;
  }

  /** With those first that say most about what someone can do. */
  inOrder(actions: string[]): string[] {
    const order = ["read", ...(this.record.actions ?? []), ...this.bundles, "update", ...this.actions];
    return [...new Set(actions)].sort((a, b) => order.indexOf(a) - order.indexOf(b));
  }

  attribute(name: string): Attribute | undefined {
    return this.attributes.find((attribute) => attribute.name === name);
  }

  /** Of a field or an action. */
  labelOf(name: string): string {
    return new Map(Object.entries(this.shown.labels ?? {})).get(name) ?? FIELD_LABELS.get(name) ?? humanize(name);
  }

  count(number: number): string {
    return counted(number, this.label, this.plural);
  }

  isUnassigned(parent: string): boolean {
    return this.shown.unassigned?.includes(typeOf(parent)) ?? false;
  }

  /** The host's page for one entity, or for all of them in a scope. */
  linkTo(values: { id?: string; scope?: string }): string | undefined {
    return this.shown.link?.replace(/\{(id|scope)\}/g, (_, name: "id" | "scope") =>
      encodeURIComponent(values[name] ?? ""),
    );
  }
}

export class Catalog {
  /** Without the platform. */
  readonly types: EntityType[];
  readonly platform: EntityType;
  /** The built-in ones. */
  readonly roles: Map<string, Role>;

  constructor(readonly model: Model) {
    const all = Object.entries(model.types).map(([name, record]) => new EntityType(name, record));
    this.platform = all.find(({ name }) => name === "platform") ?? new EntityType("platform", {});
    this.types = all.filter((type) => type !== this.platform);
    this.roles = new Map(Object.entries(model.roles).map(([key, role]) => [key, { ...role, key }]));
  }

  find(name: string | undefined): EntityType | undefined {
    return name === "platform" ? this.platform : this.types.find((type) => type.name === name);
  }

  /** For a type or a ref. The log may name a type that is gone. */
  type(nameOrRef: string): EntityType {
    return this.find(typeOf(nameOrRef)) ?? new EntityType(typeOf(nameOrRef), {});
  }

  get stored(): EntityType[] {
    return this.types.filter((type) => !type.record.external);
  }

  get scopes(): EntityType[] {
    return this.types.filter((type) => type.isScope);
  }

  /** People first, and of those the platform's own last. */
  get principals(): EntityType[] {
    const rank = (type: EntityType) => (type.isPerson ? Number(!type.isPlaced) : 2);
    return this.types.filter((type) => type.record.principal).sort((a, b) => rank(a) - rank(b));
  }

  get hasSeals(): boolean {
    return this.types.some((type) => type.record.sealed);
  }

  /** From the presentation of that scope type, or else of the first that has it. */
  shownFor<Key extends "tabs" | "everywhere">(scopeType: string, key: Key): EntityType["shown"][Key] | undefined {
    return [this.type(scopeType), this.platform, ...this.scopes].find((type) => type.shown[key])?.shown[key];
  }

  childrenOf(type: string): EntityType[] {
    return this.stored.filter(({ parents }) => parents.includes(type));
  }

  groupsFor(type: string): EntityType[] {
    return this.types.filter(({ members }) => members.includes(type));
  }

  canBeBeneath(type: string, ancestor: string): boolean {
    const above = new Set(this.type(type).parents);
    for (const name of above) this.type(name).parents.forEach((parent) => above.add(parent));
    return above.has(ancestor);
  }

  /** The type of person that a scope of this type would create. */
  personFor(scopeType: string): EntityType | undefined {
    const people = this.types.filter((type) => type.isPerson);
    return (
      people.find(({ parents }) => parents.includes(scopeType)) ??
      people.find(({ parents }) => parents.some((parent) => this.canBeBeneath(scopeType, parent)))
    );
  }
}

export function roleLabel(role: Role): string {
  return role.name ?? role.presentation?.label ?? humanize(role.key ?? "");
}

/** The keys of `start` and of all that they include, never entering those in `without`. */
export function includedRoles(
  start: string[],
  find: (key: string) => Role | undefined,
  without: string[] = [],
): string[] {
  const keys = new Set(start);
  for (const key of keys) {
    for (const included of find(key)?.includes ?? []) if (!without.includes(included)) keys.add(included);
  }
  return [...keys];
}
