// One edit of the log, in words.
import type { ReactNode } from "react";

import type { Edit, Entity, Grant, Role, Rule, Token } from "../../api/types";
import { roleLabel } from "../../model/catalog";
import { ROOT } from "../../model/refs";
import { lower } from "../../model/words";
import { useCatalog } from "../../shell/session";
import { Name, RoleName, Who } from "../../ui/names";
import { RuleSentence } from "../rules/rule-sentence";

function EntityEdit({ before, after, plain }: { before?: Entity; after?: Entity; plain?: boolean }): ReactNode {
  const entity = after ?? before;
  const type = useCatalog().type(entity?.id ?? "");
  if (!entity) return null;
  const named = (
    <>
      {lower(type.label)} <Name of={entity.id} known={entity.name} plain={plain} />
    </>
  );
  if (!before) return <>Created {named}</>;
  if (!after) return <>Deleted {named}</>;
  if (before.parent !== after.parent)
    return (
      <>
        Moved {named} to <Name of={after.parent ?? ROOT} plain={plain} />
      </>
    );
  if (before.active !== after.active)
    return (
      <>
        {after.active === false ? "Suspended" : "Resumed"} {named}
      </>
    );
  return (
    <>
      Changed {String(before.groups) === String(after.groups) ? "" : "the groups of "}
      {named}
    </>
  );
}

export function EditSentence({ edit, plain }: { edit: Edit; plain?: boolean }): ReactNode {
  const record = edit.after ?? edit.before;
  const verb = (made: string, ended: string) => (edit.before ? (edit.after ? "Changed" : ended) : made);
  switch (edit.kind) {
    case "entity":
      return (
        <EntityEdit before={edit.before as Entity | undefined} after={edit.after as Entity | undefined} plain={plain} />
      );
    case "grant": {
      const { role, to, holding, at = ROOT } = record as Omit<Grant, "at"> & { at?: string };
      // The role may be gone, and a generated key says nothing.
      const named = /^role_[0-9a-f]{24}$/.test(role) && !edit.after ? "a custom role" : <RoleName of={role} />;
      return (
        <>
          {verb("Gave", "Revoked")} {named} {edit.before ? "of" : "to"} <Who who={to} holding={holding} plain={plain} />{" "}
          at <Name of={at} plain={plain} />
        </>
      );
    }
    case "rule":
      return (
        <>
          {verb("Added", "Deleted")} a rule: <RuleSentence rule={record as Rule} plain={plain} />
        </>
      );
    case "role":
      return (
        <>
          {verb("Created", "Deleted")} the role {roleLabel({ ...(record as Role), key: edit.key })}
        </>
      );
    case "type":
      return (
        <>
          {verb("Added", "Deleted")} the type <code>{edit.key}</code>
        </>
      );
    case "token": {
      const { session, principal } = record as Token;
      return (
        <>
          {verb("Issued", "Ended")} a {session ? "session" : "token"} of <Name of={principal} plain={plain} />
        </>
      );
    }
  }
}
