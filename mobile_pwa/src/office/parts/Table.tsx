import type { ComponentChildren } from "preact";
import { t } from "../text";
import { Pager, useSlices } from "./paging";

export interface Column<Row> {
  /** Without one, it is the column of the row's buttons. */
  head?: string;
  cell: (row: Row) => ComponentChildren;
  numeric?: boolean;
}

interface TableProps<Row> {
  label: string;
  rows: Row[];
  /** A column given as `false` is left out. */
  columns: (Column<Row> | false)[];
  /** Said in place of a table with no rows. */
  empty?: string;
  pageSize?: number;
}

/** On a phone each row becomes a block, with the column's head beside each value. */
export function Table<Row>({ label, rows, columns: given, empty, pageSize = 50 }: TableProps<Row>) {
  const pages = useSlices(rows, pageSize);
  const columns = given.filter((column) => column !== false);
  const classOf = ({ head, numeric }: Column<Row>) => (numeric ? "numeric" : head ? undefined : "buttons");
  if (!rows.length) return empty ? <p class="muted nothing">{empty}</p> : null;
  return (
    <>
      <Scrolls label={label}>
        <table class="table stacks" aria-label={label}>
          <thead>
            <tr>
              {columns.map((column, index) => (
                <th key={index} scope="col" class={classOf(column)}>
                  {column.head ?? <span class="visually-hidden">{t("actions")}</span>}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {pages.items.map((row, number) => (
              <tr key={(row as { id?: string }).id ?? pages.offset + number}>
                {columns.map((column, index) => (
                  <td key={index} data-head={column.head} class={classOf(column)}>
                    <div>{column.cell(row)}</div>
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </Scrolls>
      <Pager of={pages} />
    </>
  );
}

/** What is too wide scrolls sideways on its own, by keyboard too, and the page stays put. */
export function Scrolls({ label, children }: { label: string; children: ComponentChildren }) {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: Safari scrolls by keyboard only what can take the focus
    <section class="scrolls" aria-label={t("scrolls", { label })} tabIndex={0}>
      {children}
    </section>
  );
}
