import type { ComponentChildren, VNode } from "preact";
import { Scroller } from "./table";

interface GridProps<Row, Col> {
  label: string;
  rows: readonly Row[];
  columns: readonly Col[];
  heading: (column: Col) => ComponentChildren;
  /** Starts each row with a heading of its own. */
  rowHeading?: (row: Row) => ComponentChildren;
  /** The whole `td`. */
  cell: (row: Row, column: Col) => VNode;
}

/** A plain table with a cell for each row and column, in the order given. */
export function Grid<Row, Col>({
  label,
  rows,
  columns,
  heading,
  rowHeading,
  cell,
}: GridProps<Row, Col>): VNode {
  return (
    <Scroller label={label}>
      <thead>
        <tr>
          {rowHeading && <td />}
          {columns.map((column) => (
            <th key={column} scope="col">
              {heading(column)}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row) => (
          <tr key={row}>
            {rowHeading && <th scope="row">{rowHeading(row)}</th>}
            {columns.map((column) => cell(row, column))}
          </tr>
        ))}
      </tbody>
    </Scroller>
  );
}
