import { ChevronLeft, ChevronRight } from "lucide-react";
import type { ReactNode } from "react";

import type { Paged } from "../api/queries";
import { Button } from "./button";
import { Pending } from "./states";

export interface Column<Item> {
  label: string;
  cell: (item: Item) => ReactNode;
  /** It holds a control, and has no visible heading. */
  isBare?: boolean;
  heading?: ReactNode;
}

interface TableProps<Item> {
  label: string;
  columns: (Column<Item> | false)[];
  keyOf: (item: Item, index: number) => string;
  classOf?: (item: Item) => string | undefined;
}

/** At phone width, each row becomes a card. */
export function Table<Item>({
  label,
  columns,
  items,
  keyOf,
  classOf,
}: TableProps<Item> & { items: Item[] }): ReactNode {
  const shown = columns.filter((column) => column !== false);
  return (
    <div className="scrolls">
      <table className="table" aria-label={label}>
        <thead>
          <tr>
            {shown.map((column, index) => (
              <th key={index} scope="col" className={column.isBare ? "bare" : undefined}>
                {column.heading ?? (column.isBare ? <span className="unseen">{column.label}</span> : column.label)}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {items.map((item, row) => (
            <tr key={keyOf(item, row)} className={classOf?.(item)}>
              {shown.map((column, index) => (
                <td
                  key={index}
                  className={column.isBare ? "bare" : undefined}
                  data-label={column.isBare ? undefined : column.label}
                >
                  <div>{column.cell(item)}</div>
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

export function Pager({ pages, summary }: { pages: Paged<unknown>; summary?: string }): ReactNode {
  const hasPages = pages.next ?? pages.previous;
  if (!hasPages && !summary) return null;
  return (
    <div className="pager">
      <span className="muted">{summary ?? `Page ${pages.number + 1}`}</span>
      {hasPages && (
        <div className="row">
          <Button look="small" icon={ChevronLeft} aria-disabled={!pages.previous} onClick={pages.previous}>
            Previous
          </Button>
          <Button look="small" aria-disabled={!pages.next} onClick={pages.next}>
            Next <ChevronRight />
          </Button>
        </div>
      )}
    </div>
  );
}

interface PagedProps {
  pages: Paged<unknown>;
  empty: ReactNode;
  summary?: string;
  children: ReactNode;
}

export function OnePage({ pages, empty, summary, children }: PagedProps): ReactNode {
  if (pages.query.isError || !pages.query.data) return <Pending query={pages.query} />;
  return (
    <div aria-busy={pages.query.isPlaceholderData}>
      {pages.items.length > 0 ? children : empty}
      <Pager pages={pages} summary={pages.items.length > 0 ? summary : undefined} />
    </div>
  );
}

export function PagedTable<Item>({
  pages,
  empty,
  summary,
  ...table
}: TableProps<Item> & Omit<PagedProps, "children" | "pages"> & { pages: Paged<Item> }): ReactNode {
  return (
    <OnePage pages={pages} empty={empty} summary={summary}>
      <Table {...table} items={pages.items} />
    </OnePage>
  );
}
