import { GitBranch, SlidersHorizontal, Star } from 'lucide-react';
import type { ReactNode } from 'react';
import { duration } from '../../core/base/wording.ts';
import { fitBehind, parametersBehind } from '../../core/project/ancestry.ts';
import type { IterationLabels, IterationSummary } from '../../core/project/iterations.ts';
import type { Table as TextTable } from '../../core/workbench/iterations/tables.ts';
import { Button } from '../controls/buttons.tsx';
import { Facts } from '../controls/facts.tsx';
import { TextInput } from '../controls/fields.tsx';
import { formatDate } from '../controls/format.ts';
import { Table } from '../controls/table.tsx';
import { call } from '../service/client.ts';
import { useCall } from '../service/use-call.ts';
import { reuseParameters, solve } from '../solve/solve.ts';
import { Steps } from '../solve/steps.tsx';
import { attempt } from '../state/notices.ts';
import { useProject } from '../state/project.ts';
import { useWorkbench } from '../state/store.ts';
import { Verdict } from '../statics/verdict.tsx';
import { ParameterTable } from './parameter-table.tsx';
import { matchText } from './verdict-words.ts';

export function IterationDetails({ iteration }: { iteration: IterationSummary }): ReactNode {
  const { id, parent, kind, name, note, final, created, seconds, productVersion, verdict } = iteration;
  const { readOnly, iterations } = useProject().project;
  const { parameters, given } = parametersBehind(iterations, id);
  const { steps } = fitBehind(iterations, id) ?? iteration;
  const busy = useWorkbench((state) => state.job !== null);
  const { data } = useCall('iteration', { id });
  const label = (changes: Partial<IterationLabels>): void => attempt(call('labelIteration', { id, ...changes }));
  return (
    <div className="iteration-details scroll grow">
      <div className="stack padded">
        <h2 className="heading">Iteration {id}</h2>
        <TextInput
          aria-label="Name"
          value={name}
          disabled={readOnly}
          onChange={(text) => text.trim() && label({ name: text })}
        />
        <textarea
          className="input"
          aria-label="Note"
          placeholder="Note"
          rows={3}
          disabled={readOnly}
          defaultValue={note}
          onBlur={({ target: { value } }) => value !== note && label({ note: value })}
        />
        <div className="row wrap">
          <Button
            icon={Star}
            aria-pressed={final}
            disabled={readOnly}
            title="The project opens on its final iteration"
            onClick={() => label({ final: !final })}
          >
            Final
          </Button>
          <Button
            icon={GitBranch}
            disabled={readOnly || busy}
            title="Solve from this iteration"
            onClick={() => attempt(solve())}
          >
            Branch
          </Button>
          {kind === 'solve' && (
            <Button icon={SlidersHorizontal} onClick={() => attempt(reuseParameters(iteration))}>
              Reuse parameters
            </Button>
          )}
        </div>
        <Verdict id={id} />
        {steps && <Steps steps={steps} />}
        <Facts
          facts={{
            'Started from': parent === null ? undefined : `iteration ${parent}`,
            'Match to the stack': matchText(verdict),
            Made: formatDate(created),
            Took: kind === 'solve' ? duration(seconds) : undefined,
            Version: productVersion,
            ...data?.datumFacts,
            'Killed traces': data?.traceEdits.killed || undefined,
            'Flipped traces': data?.traceEdits.flipped || undefined,
          }}
        />{' '}
      </div>
      {data && data.parts.length > 1 && <PartTable table={data.partTable} />}
      <ParameterTable
        headings={['Value']}
        marked="Set by hand"
        rows={Object.entries(parameters).map(([key, value]) => ({ key, values: [value], marked: given.includes(key) }))}
      />
    </div>
  );
}

function PartTable({ table: { heading, rows } }: { table: TextTable }): ReactNode {
  const columns = heading.map((title, column) => ({
    title,
    text: column === 0,
    cell: (row: TextTable['rows'][number]) => String(row[column]).replace('-', '−'),
  }));
  return (
    <div className="part-table">
      <Table label="Parts of the statics" columns={columns} rows={rows} />
    </div>
  );
}
