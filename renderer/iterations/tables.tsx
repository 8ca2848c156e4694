import type { ReactNode } from 'react';
import { duration } from '../../core/base/wording.ts';
import { formatMs, formatNumber } from '../controls/format.ts';
import { Placeholder } from '../controls/messages.tsx';
import { Table } from '../controls/table.tsx';
import { useProject } from '../state/project.ts';
import { showIteration, useWorkbench } from '../state/store.ts';
import type { OwnedStage } from './lineage.ts';
import { stagePurpose, stageTitle } from './stage-words.ts';
import { matchText, verdictWords } from './verdict-words.ts';

function stageCell({ name, kept, leads }: OwnedStage): ReactNode {
  return (
    <>
      {stageTitle(name)}
      <span className="muted">{`  ${kept ? (leads ? stagePurpose(name) : '') : '(tried, not kept)'}`}</span>
    </>
  );
}

export function StageTable({ stages }: { stages: readonly OwnedStage[] }): ReactNode {
  if (stages.length === 0) return <Placeholder message="No solve has led to this iteration, so it has no stages." />;
  const severalSolves = stages[0].owner !== stages.at(-1)!.owner;
  return (
    <Table
      label="Stages"
      rows={stages}
      rowProps={({ kept }) => ({ className: kept ? undefined : 'muted' })}
      columns={[
        { title: '#', cell: ({ number }) => number },
        ...(severalSolves ? [{ title: 'Iteration', cell: ({ owner }: OwnedStage) => owner }] : []),
        { title: 'Stage', text: true, cell: stageCell },
        { title: 'High cut (Hz)', cell: ({ highCut }) => formatNumber(highCut) },
        { title: 'Change (ms)', cell: ({ change }) => formatMs(change) },
        { title: 'Correlation', cell: ({ correlation }) => formatNumber(correlation, 3) },
        { title: 'Agreement', cell: ({ agreement }) => formatNumber(agreement, 2) },
        { title: 'Time', cell: ({ seconds }) => duration(seconds) },
      ]}
    />
  );
}

export function IterationTable(): ReactNode {
  const { iterations } = useProject().project;
  const current = useWorkbench((state) => state.iteration);
  return (
    <Table
      label="Figures of all iterations"
      rows={iterations}
      rowProps={({ id }) => ({ 'aria-selected': id === current, onClick: () => showIteration(id) })}
      columns={[
        {
          title: 'Iteration',
          text: true,
          cell: ({ id, name, final }) => `${id}  ${name.slice(0, 32)}${final ? ' (final)' : ''}`,
        },
        { title: 'From', cell: ({ parent }) => parent ?? '–' },
        { title: 'S rms (ms)', cell: ({ rmsStatic }) => formatMs(rmsStatic.source) },
        { title: 'R rms (ms)', cell: ({ rmsStatic }) => formatMs(rmsStatic.receiver) },
        { title: 'Verdict', text: true, cell: ({ verdict }) => (verdict ? verdictWords(verdict).name : '–') },
        { title: 'Match', cell: ({ verdict }) => matchText(verdict) ?? '–' },
        { title: 'Suspect', cell: ({ suspectStations }) => suspectStations },
        { title: 'Low fold', cell: ({ flaggedStations, suspectStations }) => flaggedStations - suspectStations },
      ]}
    />
  );
}
