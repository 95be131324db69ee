// What stands in for content, or beside it: waiting, emptiness, failure and notices.
import type { UseQueryResult } from "@tanstack/react-query";
import { CircleAlert, CircleCheck, Inbox, Info, TriangleAlert } from "lucide-react";
import { Component, type ReactNode } from "react";

import { ApiError } from "../api/client";

export type Tone = "info" | "success" | "warning" | "danger";
const SIGNS = { info: Info, success: CircleCheck, warning: TriangleAlert, danger: CircleAlert };

export function Notice({ tone = "info", children }: { tone?: Tone; children: ReactNode }): ReactNode {
  const Sign = SIGNS[tone];
  return (
    <div className={`notice ${tone}`} role={tone === "danger" ? "alert" : "status"}>
      <Sign />
      <div>{children}</div>
    </div>
  );
}

export function Badge({ tone, children }: { tone?: Tone; children: ReactNode }): ReactNode {
  return <span className={`badge ${tone ?? ""}`}>{children}</span>;
}

export function Empty({
  title,
  action,
  children,
}: {
  title: string;
  action?: ReactNode;
  children?: ReactNode;
}): ReactNode {
  return (
    <div className="empty">
      <Inbox />
      <strong>{title}</strong>
      {children && <p>{children}</p>}
      {action}
    </div>
  );
}

export function messageOf(error: unknown): string {
  if (error instanceof ApiError && error.code === "forbidden")
    return "You may not do this, or what it names no longer exists.";
  return error instanceof Error ? error.message : "Something went wrong.";
}

/** For a query that has no data. */
export function Pending({ query }: { query: UseQueryResult }): ReactNode {
  if (!query.isError) return <div className="spinner" role="progressbar" aria-label="Loading" />;
  return (
    <div className="failure">
      <Notice tone="danger">
        {messageOf(query.error)}{" "}
        <button type="button" className="link" onClick={() => void query.refetch()}>
          Try again
        </button>
      </Notice>
    </div>
  );
}

/** Keeps a fault in one screen from blanking the frame. */
export class Boundary extends Component<{ children: ReactNode }, { hasFailed: boolean }> {
  override state = { hasFailed: false };

  static getDerivedStateFromError(): { hasFailed: boolean } {
    return { hasFailed: true };
  }

  override render(): ReactNode {
    return this.state.hasFailed ? (
      <Notice tone="danger">This page failed to show. Load it again.</Notice>
    ) : (
      this.props.children
    );
  }
}
