import { useMemo, type ReactNode } from 'react';
import { create } from 'zustand';
import { Segmented } from '../controls/buttons.tsx';
import { Select } from '../controls/fields.tsx';
import { Split, ToolbarDivider, View } from '../controls/layout.tsx';
import { StackComparison } from '../stacks/stack-comparison.tsx';
import { useProject } from '../state/project.ts';
import { compareWith, showIteration, useWorkbench } from '../state/store.ts';
import { StaticsComparison } from './comparison.tsx';
import { Convergence } from './convergence.tsx';
import { IterationDetails } from './details.tsx';
import { stagesLeadingTo } from './lineage.ts';
import { IterationTable, StageTable } from './tables.tsx';
import './iterations.css';

const PAGES = [
  { value: 'details', label: 'Details' },
  { value: 'statics', label: 'Compare statics' },
  { value: 'stacks', label: 'Compare stacks' },
] as const;

const usePage = create<{ page: (typeof PAGES)[number]['value'] }>(() => ({ page: 'details' }));

export function IterationsView(): ReactNode {
  const { iterations } = useProject().project;
  const { page } = usePage();
  const [after, before] = [useWorkbench((state) => state.iteration), useWorkbench((state) => state.compared)];
  const iteration = iterations.find(({ id }) => id === after) ?? iterations[0];
  const stages = useMemo(() => stagesLeadingTo(iterations, after), [iterations, after]);
  const options = iterations.map(({ id, name }) => ({ value: id, label: `${id}  ${name.slice(0, 36)}` }));
  const toolbar = (
    <>
      <Segmented label="Page" value={page} options={PAGES} onChange={(value) => usePage.setState({ page: value })} />
      {page !== 'details' && (
        <>
          <ToolbarDivider />
          <Select label="Before" value={before} options={options} onChange={compareWith} />
          <Select label="After" value={after} options={options} onChange={showIteration} />
        </>
      )}
    </>
  );
  const figures = (
    <Split
      id="iteration-figures"
      direction="vertical"
      panes={[
        { id: 'convergence', size: '32%', content: <Convergence stages={stages} /> },
        { id: 'stages', content: <StageTable stages={stages} /> },
        { id: 'all', size: '18%', content: <IterationTable /> },
      ]}
    />
  );
  return (
    <View toolbar={toolbar}>
      {page === 'details' && (
        <Split
          id="iteration"
          panes={[
            {
              id: 'details',
              size: 340,
              minSize: 220,
              content: <IterationDetails key={`${after} ${iteration.created}`} iteration={iteration} />,
            },
            { id: 'figures', content: figures },
          ]}
        />
      )}
      {page === 'statics' && <StaticsComparison before={before} after={after} />}
      {page === 'stacks' && <StackComparison before={before} after={after} />}
    </View>
  );
}
