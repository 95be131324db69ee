// Names in place of refs and keys.
import type { ReactNode } from "react";

import { useEntity, useRole } from "../api/lookup";
import { useArea } from "../api/queries";
import type { Rule } from "../api/types";
import { roleLabel, type Catalog } from "../model/catalog";
import { idOf, nameOf, ROOT } from "../model/refs";
import { formatTime, humanize, lower } from "../model/words";
import { addressOf, Link } from "../shell/router";
import { useCatalog } from "../shell/session";

export function useEntityAddress(): (ref: string, part?: string) => string {
  const area = useArea() === "" ? undefined : "admin";
  return (ref, part) => addressOf("entity", { ref, area, part });
}

interface NameProps {
  of: string;
  /** For an entity that the caller cannot look up. */
  known?: string;
  /** Without a link. */
  plain?: boolean;
}

/** It falls back on the id. */
export function Name({ of, known, plain }: NameProps): ReactNode {
  const found = useEntity(of === ROOT || !of.includes(":") ? undefined : of);
  const address = useEntityAddress();
  const name = nameOf({ id: of, name: found.data?.name ?? known });
  if (found.isLoading && !known) return <bdi className="awaited">{name}</bdi>;
  return found.data?.record && !plain ? (
    <Link href={address(of)}>
      <bdi>{name}</bdi>
    </Link>
  ) : (
    <bdi>{name}</bdi>
  );
}

export function RoleName({ of, known }: { of: string; known?: string }): ReactNode {
  const role = useRole(known ? undefined : of);
  return <bdi>{known ?? (role ? roleLabel(role) : humanize(of))}</bdi>;
}

export type Audience = Pick<Rule, "who" | "holding" | "only" | "outside">;

/** In words, if it names no entity. */
export function wildcardLabel({ who, only, outside }: Audience, catalog: Catalog): string | undefined {
  if (who !== "anyone" && idOf(who) !== "*") return undefined;
  const type = catalog.type(who);
  const kept = only ? catalog.type(only).plural : undefined;
  if (type.isGroup) return `${kept ?? "Members"} of any ${lower(type.label)}`;
  const plural = kept ?? (who === "anyone" ? undefined : type.plural);
  if (outside) return `${plural ?? "Anyone"} in no ${lower(catalog.type(outside).label)}`;
  return plural ? `All ${lower(plural)}` : "Anyone";
}

/** A grant's `to`, or a rule's `who`. */
export function Who({ known, plain, ...audience }: Audience & Omit<NameProps, "of">): ReactNode {
  const catalog = useCatalog();
  const { who, holding, only, outside } = audience;
  const wildcard = wildcardLabel(audience, catalog);
  if (wildcard) return wildcard;
  const kept = only ? catalog.type(only).plural : undefined;
  return (
    <span>
      {holding ? (
        <>
          {kept ?? "Everyone"} with <RoleName of={holding} /> at{" "}
        </>
      ) : (
        kept && `${kept} of `
      )}
      <Name of={who} known={known} plain={plain} />
      {outside && `, in no ${lower(catalog.type(outside).label)}`}
    </span>
  );
}

/** A rule's `resource`. */
export function Resource({ of, plain }: NameProps): ReactNode {
  const catalog = useCatalog();
  return idOf(of) === "*" ? `All ${lower(catalog.type(of).plural)}` : <Name of={of} plain={plain} />;
}

export function Time({ of }: { of: string }): ReactNode {
  return (
    <time dateTime={of} title={of}>
      {formatTime(of)}
    </time>
  );
}

export function Joined({ children }: { children: ReactNode[] }): ReactNode {
  return children.map((child, index) => (
    <span key={index}>
      {index > 0 && ", "}
      {child}
    </span>
  ));
}

/** A server's sentence, with names for the refs in it and local times. */
export function Sentence({ text }: { text: string }): ReactNode {
  const catalog = useCatalog();
  return text.split(/(`[^`]*`|\d{4}-\d\d-\d\dT[\d:.]+Z|\b\w+:\S*[^\s.,])/).map((part, index) => {
    if (index % 2 === 0) return part;
    const word = part.replaceAll("`", "");
    if (word.includes(":") && catalog.find(word.split(":")[0])) return <Resource key={index} of={word} />;
    return word === part ? formatTime(word) : <code key={index}>{word}</code>;
  });
}
