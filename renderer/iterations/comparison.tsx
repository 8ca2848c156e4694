import { useMemo, useState, type ReactNode } from 'react';
import { Measured, Split } from '../controls/layout.tsx';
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

/** In a narrower view, in pixels, the tables go below the plots. */
const ROOMY = 950;

/** Two iterations' parameters and statics, and the difference between the statics. */
export function StaticsComparison({ before, after }: { before: number; after: number }): ReactNode {
  const comparison = useCall('compareIterations', { a: before, b: after });
  const [first, second] = [useFigures(before, 'total').sides, useFigures(after, 'total').sides];
  const differences = comparison.data?.statics;
  const both = useMemo(() => first && second && [...first, ...second], [first, second]);
  const changes = useMemo(
    () => differences && second?.map((figures) => changeOf(figures, differences[figures.side].difference)),
    [second, differences],
  );
  if (!comparison.data || !first || !second || !both || !changes) return <Pending call={comparison} />;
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
    <SideComparison key={figures.side} before={first[k]} after={figures} change={changes[k]} {...{ both, changes }} />
  ));
  const plotted = { id: 'plots', content: <div className="side-columns grow">{plots}</div> };
  return (
    <Measured>
      {({ width }) =>
        width >= ROOMY ? (
          <Split
            key="beside"
            id="comparison"
            panes={[{ id: 'tables', size: 340, minSize: 220, content: tables }, plotted]}
          />
        ) : (
          <Split
            key="below"
            id="comparison-narrow"
            direction="vertical"
            panes={[plotted, { id: 'tables', size: '30%', content: tables }]}
          />
        )
      }
    </Measured>
  );
}

/** `difference` is in seconds. */
function changeOf(after: SideFigures, difference: Float64Array): SideFigures {
  const statics = scaled(difference, 1000);
  return { ...after, statics, total: statics, uncertainty: statics.map(() => NaN), flags: after.flags.map(() => 0) };
}

interface SideProps {
  readonly before: SideFigures;
  readonly after: SideFigures;
  readonly change: SideFigures;
  /** Those of both sides, which share their scales. */
  readonly both: readonly SideFigures[];
  readonly changes: readonly SideFigures[];
}

function SideComparison({ before, after, change, both, changes }: SideProps): ReactNode {
  const { is3d } = useProject();
  const zoom = useState<Range>();
  const alone = useMemo(() => [change], [change]);
  const title = `${SIDE_NAMES[after.side]}s, after − before (ms)`;
  return (
    <div className="side-column column">
      <StaticsProfile figures={after} before={before} scaleWith={both} zoom={zoom} labelled={is3d} />
      {is3d ? (
        <StationMap title={title} sides={alone} scaleWith={changes} figure="statics" />
      ) : (
        <StaticsProfile title={title} figures={change} scaleWith={changes} zoom={zoom} labelled />
      )}
    </div>
  );
}
