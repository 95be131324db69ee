import type { ReactNode } from "react";

import { get } from "../api/client";
import { queryClient } from "../api/queries";
import type { OwnScope, Page } from "../api/types";
import { nameOf, ROOT } from "../model/refs";
import { Icon } from "../ui/icon";
import { Name } from "../ui/names";
import { Chooser, hasText, type Source } from "../ui/picker";
import { everywhere, scopePlace, unassigned, usePlace, type Place } from "./place";
import { addressOf, navigate, useAddress } from "./router";
import { useCatalog, useMe } from "./session";
import { tabsFor } from "./tabs";

const CHOICES = 20;

export function Switcher({ isRefused }: { isRefused: boolean }): ReactNode {
  const me = useMe();
  const catalog = useCatalog();
  const place = usePlace();
  const { screen, params } = useAddress();
  const all = everywhere(me, catalog);
  const special = [all, unassigned(me, catalog)].filter((one) => one !== undefined);

  const source: Source = {
    key: ["own scopes"],
    load: async (text) => {
      const page = await get<Page<OwnScope>>("me/scopes", { matching: text, limit: CHOICES });
      for (const scope of page.results) queryClient.setQueryData(["scope", scope.id], scope);
      const scopes = page.results.map((scope) => ({
        id: scope.id,
        label: nameOf(scope),
        hint: (
          <>
            {catalog.type(scope.id).label}
            {scope.parent && scope.parent !== ROOT && (
              <>
                {" "}
                in <Name of={scope.parent} plain />
              </>
            )}
            {scope.suspended && ", suspended"}
          </>
        ),
      }));
      const others = special.map(({ key, name }) => ({ id: key, label: name })).filter(hasText(text));
      return { choices: [...others, ...scopes], more: page.next_cursor !== "" };
    },
  };

  // The same tab stays open, if the new place has it.
  const switchTo = (key: string) => {
    const scope = queryClient.getQueryData<OwnScope>(["scope", key]);
    const next: Place = special.find((one) => one.key === key) ?? (scope ? scopePlace(scope) : all);
    const stays = tabsFor(catalog, next, all).some((tab) => tab.key === screen);
    navigate(addressOf(stays ? screen : "", { scope: key, part: stays ? params.part : undefined }));
  };

  const name = isRefused ? "Choose a place" : place.name;
  return (
    <Chooser
      label="Switch place"
      className="button switcher"
      buttonProps={{ "aria-label": `Switch place: ${name}` }}
      source={source}
      chosen={isRefused ? [] : [place.key]}
      onPick={({ id }) => switchTo(id)}
    >
      <Icon name={catalog.type(place.ref).icon} /> <span>{name}</span>
    </Chooser>
  );
}
