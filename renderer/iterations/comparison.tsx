import { useMemo, useState, type ReactNode } from 'react';
import { Split } from '../controls/layout.tsx';
import { formatMs } from '../controls/format.ts';
import { Table } from '../controls/table.tsx';
import type { Range } from '../plots/chart-options.ts';
import { Pending } from '../service/pending.tsx';
import { useCall } from '../service/use-call.ts';
import { useProject } from '../state/project.ts';
import { StaticsProfile } from '../statics/profiles.tsx';
import { BOTH_SIDES, scaled, SIDE_NAMES, type SideFigures } from '../statics/side-figures.ts';
import { StationMap } from '../statics/station-map.tsx';
import { useFigures } from '../statics/use-figures.ts';
import { ParameterTable } from './parameter-table.tsx';

/** Two iterations' parameters and statics, and the difference between the statics. */
export function StaticsComparison({ before, after }: { before: number; after: number }): ReactNode {
  const comparison = useCall('compareIterations', { a: before, b: after });
  const [first, second] = [useFigures(before).sides, useFigures(after).sides];
  if (!comparison.data || !first || !second) return <Pending call={comparison} />;
  const { statics, parameters } = comparison.data;

  const tables = (
    <div className="scroll grow">
      <Table
        label="Difference of the statics"
        rows={BOTH_SIDES}
        columns={[
          { title: 'After − before (ms)', text: true, cell: (side) => `${SIDE_NAMES[side]}s` },
          { title: 'Mean', cell: (side) => formatMs(statics[side].mean) },
          { title: 'Rms', cell: (side) => formatMs(statics[side].rms) },
          { title: 'Largest', cell: (side) => formatMs(statics[side].largest) },
        ]}
      />
      <ParameterTable
        headings={['Before', 'After']}
        marked="Differs"
        rows={parameters.map(({ key, a, b, same }) => ({ key, values: [a, b], marked: !same }))}
      />
    </div>
  );
  const plots = second.map((figures, k) => (
    <SideComparison
      key={figures.side}
      before={first[k]}
      after={figures}
      difference={statics[figures.side].difference}
    />
  ));
  return (
    <Split
      id="comparison"
      panes={[
        { id: 'tables', size: 340, minSize: 220, content: tables },
        { id: 'plots', content: <div className="side-columns grow">{plots}</div> },
      ]}
    />
  );
}

interface SideProps {
  readonly before: SideFigures;
  readonly after: SideFigures;
  /** In seconds. */
  readonly difference: Float64Array;
}

function SideComparison({ before, after, difference }: SideProps): ReactNode {
  const { is3d } = useProject();
  const zoom = useState<Range>();
  const change = useMemo(
    (): SideFigures[] => [
      {
        ...after,
        statics: scaled(difference, 1000),
        uncertainty: after.uncertainty.map(() => NaN),
        flags: after.flags.map(() => 0),
      },
    ],
    [after, difference],
  );
  const title = `${SIDE_NAMES[after.side]}s, after − before (ms)`;
  return (
    <div className="side-column column">
      <StaticsProfile figures={after} before={before} zoom={zoom} labelled={is3d} />
      {is3d ? (
        <StationMap title={title} sides={change} figure="statics" />
      ) : (
        <StaticsProfile title={title} figures={change[0]} zoom={zoom} labelled />
      )}
    </div>
  );
}
