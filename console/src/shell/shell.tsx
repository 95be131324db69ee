// The frame around every screen.
import { Bell, Menu as MenuIcon, Settings, UserRound } from "lucide-react";
import { useEffect, useRef, useState, type ReactNode } from "react";

import { AreaContext, useGet } from "../api/queries";
import type { OwnScope } from "../api/types";
import { nameOf } from "../model/refs";
import { Notifications } from "../screens/account/notifications";
import { Profile } from "../screens/account/profile";
import { AdminArea } from "../screens/admin/admin-area";
import { EntityPage } from "../screens/entities/entity-page";
import { HomeDashboard } from "../screens/home-dashboard";
import { TabPage } from "../screens/tab-page";
import { Dialogs } from "../ui/dialog";
import { Icon, Logo } from "../ui/icon";
import { Menu } from "../ui/menu";
import { Page } from "../ui/page";
import { Boundary, Empty, Pending } from "../ui/states";
import { attempt } from "../ui/toast";
import { useActivePlace } from "./active-place";
import { Banners } from "./banners";
import { adminPlace, everywhere, PlaceContext } from "./place";
import { applyTheme, remember } from "./preferences";
import { addressOf, Link, navigate, setParams, useAddress } from "./router";
import { isStaff, signOut, useCatalog, useMe } from "./session";
import { Switcher } from "./switcher";
import type { ShownTab } from "./tabs";
import { useTabs } from "./use-tabs";

function NavLink({ to, isCurrent, children }: { to: string; isCurrent: boolean; children: ReactNode }): ReactNode {
  return (
    <Link href={addressOf(to)} aria-current={isCurrent ? "page" : undefined}>
      {children}
    </Link>
  );
}

function Navigation({ tabs, current }: { tabs: ShownTab[]; current: string }): ReactNode {
  const me = useMe();
  const link = (tab: ShownTab) => (
    <NavLink key={tab.key} to={tab.key} isCurrent={tab.key === current}>
      <Icon name={tab.icon} /> {tab.label}
    </NavLink>
  );
  const tools = tabs.filter((tab) => tab.isTool);
  return (
    <>
      {me.home_dashboard && (
        <NavLink to="" isCurrent={current === ""}>
          <Icon name="dashboard" /> Home
        </NavLink>
      )}
      {tabs.filter((tab) => !tab.isTool).map(link)}
      {(tools.length > 0 || isStaff(me)) && <hr />}
      {tools.map(link)}
      {isStaff(me) && (
        <NavLink to="admin" isCurrent={current === "admin"}>
          <Settings /> Admin area
        </NavLink>
      )}
    </>
  );
}

function AccountMenu(): ReactNode {
  const me = useMe();
  const name = nameOf({ id: me.principal, name: me.name });
  return (
    <Menu
      label={`Account: ${name}`}
      className="button quiet account"
      items={[
        { label: "Profile and security", run: () => navigate(addressOf("profile")) },
        { label: "Light theme", run: () => applyTheme("light") },
        { label: "Dark theme", run: () => applyTheme("dark") },
        { label: "System theme", run: () => applyTheme("system") },
        { label: "Sign out", run: () => attempt(signOut()) },
      ]}
    >
      <UserRound /> <span>{name}</span>
    </Menu>
  );
}

function Screen({ tabs, current }: { tabs: ShownTab[]; current: string }): ReactNode {
  const me = useMe();
  const { params } = useAddress();
  if (current === "profile") return <Profile />;
  if (current === "notifications") return <Notifications />;
  if (me.home_dashboard && (current === "" || me.full_screen)) return <HomeDashboard of={me.home_dashboard} />;
  if (current === "entity") return <EntityPage key={params.ref} of={params.ref ?? ""} />;
  if (current === "admin" && isStaff(me)) return <AdminArea />;
  const tab = tabs.find(({ key }) => key === current);
  if (tab) return <TabPage tab={tab} />;
  return current === "" ? (
    <Page title="Welcome">
      <Empty title="There is nothing for you here yet">
        Choose another place above, or ask an administrator for a role.
      </Empty>
    </Page>
  ) : (
    <Page title="Not available">
      <Empty title="This page is not available here">
        It does not exist, or your role in this place does not include it.
      </Empty>
    </Page>
  );
}

function InAdminArea({ children }: { children: ReactNode }): ReactNode {
  const rights = useGet<OwnScope>("admin/rights");
  if (!rights.data) return <Pending query={rights} />;
  return (
    <AreaContext value="admin/">
      <PlaceContext value={adminPlace(rights.data)}>{children}</PlaceContext>
    </AreaContext>
  );
}

function Frame({ isRefused, placeKey }: { isRefused: boolean; placeKey: string }): ReactNode {
  const me = useMe();
  const catalog = useCatalog();
  const tabs = useTabs();
  const { screen, params } = useAddress();
  const [openAt, setOpenAt] = useState<typeof params>();
  const main = useRef<HTMLElement>(null);
  const isKiosk = me.full_screen === true && me.home_dashboard !== undefined;
  const current = screen === "" && !me.home_dashboard ? (tabs[0]?.key ?? "") : screen;
  const inAdminArea = isStaff(me) && (screen === "admin" || params.area === "admin");
  const view = [placeKey, current, params.ref].join(" ");
  const firstView = useRef(view);
  useEffect(() => {
    if (firstView.current !== view) main.current?.focus({ preventScroll: true });
    firstView.current = view;
    scrollTo(0, 0);
  }, [view]);
  const listing = tabs.find((tab) => tab.parts.some((part) => part.type === catalog.type(params.ref ?? "").name));
  const marked = inAdminArea ? "admin" : screen === "entity" ? (listing?.key ?? screen) : current;
  const content = (
    <Boundary key={view}>
      <Dialogs>
        <Screen tabs={tabs} current={current} />
      </Dialogs>
    </Boundary>
  );
  return (
    <div className={isKiosk ? "frame kiosk" : "frame"}>
      <button className="skip" onClick={() => main.current?.focus()}>
        Skip to content
      </button>
      <header className="top">
        {!isKiosk && (
          <button
            className="button quiet drawer"
            aria-label="Menu"
            aria-expanded={openAt === params}
            onClick={() => setOpenAt(openAt === params ? undefined : params)}
          >
            <MenuIcon />
          </button>
        )}
        <Link href={addressOf("")} className="brand" aria-label="Ambit">
          <Logo /> <span>Ambit</span>
        </Link>
        {!isKiosk && <Switcher isRefused={isRefused} />}
        <span className="spacer" />
        {!isKiosk && (
          <Link
            href={addressOf("notifications")}
            className="button quiet bell"
            aria-label={`Notifications, ${me.unread ?? 0} unread`}
          >
            <Bell /> {Boolean(me.unread) && <span className="count">{me.unread}</span>}
          </Link>
        )}
        <AccountMenu />
      </header>
      {!isKiosk && (
        <nav
          aria-label="Main"
          className={openAt === params ? "side open" : "side"}
          onClick={() => setOpenAt(undefined)}
        >
          {!isRefused && <Navigation tabs={tabs} current={marked} />}
        </nav>
      )}
      <main ref={main} tabIndex={-1}>
        <Banners />
        {isRefused ? (
          <Page title="No access">
            <Empty
              title="You have no access to that place"
              action={
                <Link className="button primary" href="./">
                  Go to your own
                </Link>
              }
            >
              It does not exist, or you have no role there.
            </Empty>
          </Page>
        ) : inAdminArea ? (
          <InAdminArea>{content}</InAdminArea>
        ) : (
          content
        )}
      </main>
    </div>
  );
}

export function Shell(): ReactNode {
  const me = useMe();
  const catalog = useCatalog();
  const named = useAddress().params.scope;
  const { key, place, query } = useActivePlace(me, catalog);
  const settled = place?.key;
  useEffect(() => {
    if (!settled) return;
    remember(`scope.${me.principal}`, settled);
    // So that a copied address opens the same place.
    if (!named) setParams({ scope: settled });
  }, [settled, named, me.principal]);
  if (place === undefined || key === undefined || (place && !named)) return <Pending query={query} />;
  return (
    <PlaceContext value={place ?? everywhere(me, catalog)}>
      <Frame isRefused={place === null} placeKey={key} />
    </PlaceContext>
  );
}
