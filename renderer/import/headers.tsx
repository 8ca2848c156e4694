import { ChevronLeft, ChevronRight } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { clamp } from '../../core/base/numbers.ts';
import type { FileHeaders } from '../../core/formats/segy/inspect-headers.ts';
import { IconButton, Segmented } from '../controls/buttons.tsx';
import { Checkbox, NumberField } from '../controls/fields.tsx';
import { formatCount } from '../controls/format.ts';
import { Spacer, Toolbar } from '../controls/layout.tsx';
import { Placeholder } from '../controls/messages.tsx';
import { Table } from '../controls/table.tsx';
import { Pending } from '../service/pending.tsx';
import { useCall, type Loaded } from '../service/use-call.ts';
import type { SurveyFiles } from './sort-files.ts';

const KINDS = [
  { value: 'trace', label: 'Trace headers' },
  { value: 'text', label: 'Text header' },
  { value: 'binary', label: 'Binary header' },
] as const;
const PAGE = 100;

/** The headers as they stand in the files. The text and binary ones are the first file's. */
export function Headers({ files, traces }: { files: SurveyFiles; traces: number }): ReactNode {
  const [kind, setKind] = useState<(typeof KINDS)[number]['value']>('trace');
  const [first, setFirst] = useState(0);
  const [withZeros, setWithZeros] = useState(false);
  const page = useCall('traceHeaders', { ...files, first, count: PAGE });
  const goTo = (trace: number): void => setFirst(clamp(trace, 0, Math.max(0, traces - 1)));
  return (
    <section className="column grow" aria-label="Headers">
      <Toolbar>
        <Segmented label="Header" value={kind} options={KINDS} onChange={setKind} />
        <Spacer />
        {kind === 'trace' && (
          <>
            <Checkbox label="Words that are zero" value={withZeros} onChange={setWithZeros} />
            <IconButton
              icon={ChevronLeft}
              label="Earlier traces"
              disabled={first === 0}
              onClick={() => goTo(first - PAGE)}
            />
            <NumberField
              label="From trace"
              unit={`of ${formatCount(traces)}`}
              width={76}
              integer
              value={first + 1}
              onChange={(trace) => goTo(trace - 1)}
            />
            <IconButton
              icon={ChevronRight}
              label="Later traces"
              disabled={first + PAGE >= traces}
              onClick={() => goTo(first + PAGE)}
            />
          </>
        )}
      </Toolbar>
      {!page.data ? (
        <Pending call={page} />
      ) : kind === 'trace' ? (
        <TraceHeaders page={page.data} first={page.input!.first} withZeros={withZeros} />
      ) : (
        <FileHeader headers={page.data.headers} kind={kind} />
      )}
    </section>
  );
}

interface TraceHeadersProps {
  readonly page: NonNullable<Loaded<'traceHeaders'>['data']>;
  readonly first: number;
  readonly withZeros: boolean;
}

function TraceHeaders({ page: { columns, rows }, first, withZeros }: TraceHeadersProps): ReactNode {
  const words = columns
    .map(({ name, label, bytes }, place) => ({
      place,
      title: name,
      heading: (
        <div className="header-word">
          {label}
          <small>{bytes}</small>
        </div>
      ),
      cell: (row: number) => rows[row][place],
    }))
    .filter(({ place }) => withZeros || rows.some((row) => row[place] !== 0));
  return (
    <Table
      label="Trace headers"
      rows={rows.map((_, row) => row)}
      columns={[{ title: 'Trace', cell: (row) => first + row + 1 }, ...words]}
    />
  );
}

function FileHeader({ headers, kind }: { headers: FileHeaders; kind: 'text' | 'binary' }): ReactNode {
  const { text, extendedText, encoding, binary } = headers;
  if (binary.length === 0) return <Placeholder message={`An SU file has no ${kind} header.`} />;
  if (kind === 'binary')
    return (
      <div className="binary-header scroll grow padded">
        <dl aria-label="Binary header">
          {binary.map(({ name, label, bytes, value }) => (
            <div key={name} className={`row numeric ${value === 0 ? 'muted' : ''}`}>
              <dt className="grow ellipsis">
                <span className="muted">{bytes}</span> {label}
              </dt>
              <dd>{value}</dd>
            </div>
          ))}
        </dl>
      </div>
    );
  if (encoding === 'blank' && extendedText.length === 0) return <Placeholder message="The text header is blank." />;
  return (
    <pre className="text-header scroll grow padded" tabIndex={0} aria-label={`Text header, in ${encoding}`}>
      {[...text, ...extendedText].join('\n')}
    </pre>
  );
}
