// From an unknown visitor to a signed-in person with a model.
import { useQuery } from "@tanstack/react-query";
import { useEffect, useMemo, type ReactNode } from "react";

import { ApiError, get, sessionEvents } from "./api/client";
import { queryClient, useGet } from "./api/queries";
import type { Caller, Model } from "./api/types";
import { Catalog } from "./model/catalog";
import { NextStep, SampleLink, SignIn } from "./screens/account/sign-in";
import { useAddress } from "./shell/router";
import { CatalogContext, MeContext, type Me } from "./shell/session";
import { Shell } from "./shell/shell";
import { Pending } from "./ui/states";
import { Toasts } from "./ui/toast";

const CALLER = ["caller"];
const MEMBERSHIPS = 25;

/** Drops all that was loaded for the earlier caller. */
function forgetData(): void {
  queryClient.removeQueries({ predicate: ({ queryKey }) => queryKey[0] !== CALLER[0] });
}

async function findCaller(): Promise<Caller | null> {
  const earlier = queryClient.getQueryData<Caller | null>(CALLER);
  if (!earlier && !(await get<{ signed_in: boolean }>("session")).signed_in) return null;
  const caller = await get<Caller>("me", { limit: 1, memberships: MEMBERSHIPS }).catch((error: unknown) => {
    if (error instanceof ApiError && error.status === 401) return null;
    throw error;
  });
  // Another tab may have signed in as someone else.
  if (earlier && caller && earlier.principal !== caller.principal) location.reload();
  return caller;
}

function SignedIn({ me }: { me: Me }): ReactNode {
  const model = useGet<Model>("model");
  const catalog = useMemo(() => model.data && new Catalog(model.data), [model.data]);
  useEffect(() => forgetData, []);
  if (!catalog) return <Pending query={model} />;
  return (
    <MeContext value={me}>
      <CatalogContext value={catalog}>
        <Shell />
      </CatalogContext>
    </MeContext>
  );
}

function Gate(): ReactNode {
  const query = useQuery({
    queryKey: CALLER,
    queryFn: findCaller,
    // Someone who saves their recovery codes in another window must find them still here.
    refetchOnWindowFocus: ({ state }) => !state.data?.next,
  });
  useEffect(() => {
    const end = () => void queryClient.setQueryData(CALLER, null);
    sessionEvents.addEventListener("ended", end);
    return () => sessionEvents.removeEventListener("ended", end);
  }, []);
  const caller = query.data;
  if (caller === undefined) return <Pending query={query} />;
  if (caller === null) return <SignIn />;
  if (!caller.platform) return <NextStep step={caller.next} />;
  return <SignedIn me={{ ...caller, platform: caller.platform }} />;
}

export function App(): ReactNode {
  return (
    <>
      {useAddress().screen === "sample" ? <SampleLink /> : <Gate />}
      <Toasts />
    </>
  );
}
