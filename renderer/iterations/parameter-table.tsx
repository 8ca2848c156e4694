import type { ReactNode } from 'react';
import { capitalise } from '../controls/format.ts';
import { parameterCodec } from '../controls/parameter-text.ts';
import { useCall } from '../service/use-call.ts';
import { INPUT_FIELDS } from '../solve/input-fields.ts';
import { useProject } from '../state/project.ts';

/** For what iterations record beside the parameters of a solve. */
const OTHER_LABELS: Partial<Record<string, string>> = {
  dominantFrequency: 'Dominant frequency (Hz)',
  staticMs: 'Static (ms)',
};

interface ParameterRow {
  readonly key: string;
  readonly values: readonly unknown[];
  readonly marked: boolean;
}

interface ParameterTableProps {
  readonly headings: readonly string[];
  readonly rows: readonly ParameterRow[];
  /** What it means that a row is marked. Those rows come first. */
  readonly marked: string;
}

export function ParameterTable({ headings, rows, marked }: ParameterTableProps): ReactNode {
  const { unit } = useProject();
  const { data: recorded } = useCall('iterationFields', {});
  const fields = [...(recorded ?? []), ...INPUT_FIELDS];
  const methods = rows.find(({ key }) => key === 'method')?.values ?? [];
  const isUsed = (key: string): boolean =>
    fields.find((field) => field.key === key)?.methods?.some((method) => methods.includes(method)) ?? true;
  const shown = rows.filter(({ key, values }) => isUsed(key) && values.some((value) => value !== undefined));
  if (shown.length === 0 || !recorded) return null;
  const placeOf = ({ key }: ParameterRow): number =>
    fields.findIndex((field) => field.key === key) + 1 || fields.length + 1;
  const cells = ({ key, values }: ParameterRow): ReactNode => {
    const field = fields.find((each) => each.key === key);
    const codec = parameterCodec(field ?? {}, unit);
    const text = (value: unknown): string =>
      value === undefined ? '–' : `${codec.write(value, 4)} ${(typeof value !== 'string' && codec.unit) || ''}`.trim();
    return (
      <>
        <td className="text">
          {field?.label ??
            OTHER_LABELS[key] ??
            capitalise(key.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`))}
        </td>
        {values.map((value, column) => (
          <td key={column} className="value" title={text(value)}>
            {text(value)}
          </td>
        ))}
      </>
    );
  };
  return (
    <table className="table iteration-table" aria-label="Parameters">
      <thead>
        <tr>
          <th className="text">Parameter</th>
          {headings.map((heading) => (
            <th key={heading}>{heading}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {shown
          .toSorted((a, b) => Number(b.marked) - Number(a.marked) || placeOf(a) - placeOf(b))
          .map((row) => (
            <tr key={row.key} className={row.marked ? 'differs' : undefined} title={row.marked ? marked : undefined}>
              {cells(row)}
            </tr>
          ))}
      </tbody>
    </table>
  );
}
