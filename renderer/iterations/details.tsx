import { GitBranch, SlidersHorizontal, Star } from 'lucide-react';
import type { ReactNode } from 'react';
import { duration } from '../../core/base/wording.ts';
import type { IterationLabels, IterationSummary } from '../../core/project/iterations.ts';
import { Button } from '../controls/buttons.tsx';
import { Facts } from '../controls/facts.tsx';
import { TextInput } from '../controls/fields.tsx';
import { formatDate } from '../controls/format.ts';
import { Callout } from '../controls/messages.tsx';
import { call } from '../service/client.ts';
import { reuseParameters, solve } from '../solve/solve.ts';
import { attempt } from '../state/notices.ts';
import { useProject } from '../state/project.ts';
import { useWorkbench } from '../state/store.ts';
import { ParameterTable } from './parameter-table.tsx';

export function IterationDetails({ iteration }: { iteration: IterationSummary }): ReactNode {
  const { id, parent, kind, name, note, final, created, seconds, productVersion, verdict, parameters, given } =
    iteration;
  const { readOnly } = useProject().project;
  const busy = useWorkbench((state) => state.job !== null);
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
        {verdict && <Callout tone={verdict.supported ? 'good' : 'danger'}>{verdict.summary}</Callout>}
        <Facts
          facts={{
            'Started from': parent === null ? undefined : `iteration ${parent}`,
            Made: formatDate(created),
            Took: kind === 'solve' ? duration(seconds) : undefined,
            Version: productVersion,
          }}
        />
      </div>
      <ParameterTable
        headings={['Value']}
        marked="Set by hand"
        rows={Object.entries(parameters).map(([key, value]) => ({ key, values: [value], marked: given.includes(key) }))}
      />
    </div>
  );
}
