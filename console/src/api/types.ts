// `npm run types` makes schema.d.ts from the OpenAPI file.
import type { components } from "./schema";

type Schemas = components["schemas"];

export type Account = Schemas["Account"];
export type ActionFinding = Schemas["ActionFinding"];
export type Caller = Schemas["Caller"];
export type Change = Schemas["Change"];
export type Edit = Schemas["Edit"];
export type Entity = Schemas["EntityRecord"];
export type EntityFields = Schemas["EntityFields"];
export type ErrorCode = Schemas["ErrorCode"];
export type Explanation = Schemas["Explanation"];
export type Fault = Schemas["Fault"];
export type Grant = Schemas["Grant"];
export type GrantFinding = Schemas["GrantFinding"];
export type IconName = Schemas["Icon"];
export type Link = Schemas["Link"];
export type LogEntry = Schemas["LogEntry"];
export type LookedUp = Schemas["LookedUp"];
export type Member = Schemas["Member"];
export type Notification = Schemas["Notification"];
export type Outcome = Schemas["Outcome"];
export type OwnScope = Schemas["OwnScope"];
export type Pass = Schemas["Pass"];
export type Permission = Schemas["Permission"];
export type Preview = Schemas["Preview"];
export type PreviewGroup = Schemas["PreviewGroup"];
export type Role = Schemas["RoleRecord"];
export type Rule = Schemas["RuleRecord"];
export type Summary = Schemas["Summary"];
export type SummaryEntry = Schemas["SummaryEntry"];
export type Tab = Schemas["Tab"];
export type TabPart = Schemas["TabPart"];
export type Token = Schemas["Token"];
export type TypeRecord = Schemas["TypeRecord"];
export type Value = Schemas["Operand"];

export interface Model {
  types: Record<string, TypeRecord>;
  roles: Record<string, Role>;
}

export interface Page<Item> {
  results: Item[];
  next_cursor: string;
  total?: number;
}
