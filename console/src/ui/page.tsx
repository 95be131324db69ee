import { useEffect, type ReactNode } from "react";

import { Link } from "../shell/router";

interface PageProps {
  title: string;
  above?: ReactNode;
  subtitle?: ReactNode;
  actions?: ReactNode;
  children: ReactNode;
}

export function useTitle(title: string): void {
  useEffect(() => {
    document.title = `${title} · Ambit`;
  }, [title]);
}

export function Page({ title, above, subtitle, actions, children }: PageProps): ReactNode {
  useTitle(title);
  return (
    <div className="page">
      <div className="heading">
        <div>
          {above}
          <h1>{title}</h1>
          {subtitle && <div className="muted row">{subtitle}</div>}
        </div>
        {actions && <div className="row">{actions}</div>}
      </div>
      {children}
    </div>
  );
}

interface CardProps {
  title?: ReactNode;
  about?: ReactNode;
  actions?: ReactNode;
  /** Otherwise the content reaches the edges, as a table does. */
  padded?: boolean;
  children?: ReactNode;
}

export function Card({ title, about, actions, padded, children }: CardProps): ReactNode {
  return (
    <section className="card">
      {title && (
        <div className="card-heading">
          <div>
            <h2>{title}</h2>
            {about && <p className="muted">{about}</p>}
          </div>
          {actions && <div className="row">{actions}</div>}
        </div>
      )}
      {padded ? <div className="padded stack">{children}</div> : children}
    </section>
  );
}

interface PartsProps {
  parts: { key: string; label: string }[];
  current: string | undefined;
  addressOf: (key: string) => string;
}

/** The parts of a page, each with an address of its own. */
export function Parts({ parts, current, addressOf }: PartsProps): ReactNode {
  if (parts.length < 2) return null;
  return (
    <nav className="parts" aria-label="Sections">
      {parts.map(({ key, label }) => (
        <Link key={key} href={addressOf(key)} aria-current={key === current ? "page" : undefined}>
          {label}
        </Link>
      ))}
    </nav>
  );
}

export function Facts({ facts }: { facts: [label: string, value: ReactNode][] }): ReactNode {
  return (
    <dl className="facts">
      {facts.map(([label, value], index) => (
        <div key={index}>
          <dt>{label}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}
