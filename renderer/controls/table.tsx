import type { ComponentProps, ReactNode } from 'react';

export interface Column<Row> {
  readonly title: string;
  /** Shown in place of the title. */
  readonly heading?: ReactNode;
  /** Words, which are aligned left, rather than figures. */
  readonly text?: boolean;
  readonly cell: (row: Row) => ReactNode;
}

interface TableProps<Row> {
  readonly label: string;
  readonly columns: readonly Column<Row>[];
  readonly rows: readonly Row[];
  readonly rowProps?: (row: Row) => ComponentProps<'tr'>;
}

/** A table that scrolls under its headings. */
export function Table<Row>({ label, columns, rows, rowProps }: TableProps<Row>): ReactNode {
  const align = ({ text }: Column<Row>): string | undefined => (text ? 'text' : undefined);
  return (
    <div className="scroll grow">
      <table className="table" aria-label={label}>
        <thead>
          <tr>
            {columns.map((column) => (
              <th key={column.title} className={align(column)}>
                {column.heading ?? column.title}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row, place) => (
            <tr key={place} {...rowProps?.(row)}>
              {columns.map((column) => (
                <td key={column.title} className={align(column)}>
                  {column.cell(row)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
