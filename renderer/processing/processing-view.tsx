import type { ReactNode } from 'react';
import type { Flow, FlowStep } from '../../core/processing/flow.ts';
import type { CallOutput } from '../../core/workbench/service/protocol.ts';
import { Split, ToolbarDivider, View } from '../controls/layout.tsx';
import { SpectrumPlot } from '../gathers/spectrum-plot.tsx';
import { LineControls, placeOfKey, WithBinGrid, type BinGrid } from '../seismic/bin-grid.tsx';
import { DisplayControls } from '../seismic/display-controls.tsx';
import { Stepper } from '../seismic/stepper.tsx';
import { useQueuedCall } from '../seismic/use-queued-call.ts';
import { setPrestackDisplay, usePrestackDisplay } from '../seismic/view-store.ts';
import { Pending } from '../service/pending.tsx';
import { useCall } from '../service/use-call.ts';
import { showStation, useLine, useStation } from '../state/place.ts';
import { useProject } from '../state/project.ts';
import { useWorkbench } from '../state/store.ts';
import { editDraft, editedFlow, savedFlow, useProcessing, withAllSteps } from './draft.ts';
import { FlowActions } from './flow-actions.tsx';
import { GatherPanes } from './gather-panes.tsx';
import './processing.css';
import { StackPane } from './stack-pane.tsx';
import { StepList } from './step-list.tsx';

function stateOf(draft?: Flow, saved?: Flow): string {
  if (draft) return 'not saved yet: Solve uses it, and the other views do once it is saved';
  if (!saved) return 'this iteration has no flow: design one, or turn steps on';
  return saved.origin === 'designed' ? 'designed from the data' : 'your own flow';
}

interface ProcessingProps {
  readonly grid: BinGrid;
  readonly definitions: CallOutput<'flowSteps'>;
  readonly guessed: readonly FlowStep[];
  /** The sources that have traces. */
  readonly shots: Int32Array;
}

function Processing({ grid, definitions, guessed, shots }: ProcessingProps): ReactNode {
  const { project, stations } = useProject();
  const iteration = useWorkbench((state) => state.iteration);
  const { drafts, link } = useProcessing();
  const lines = useLine(grid);
  const [draft, saved] = [drafts[iteration], savedFlow(project.iterations, iteration)];
  const flow = withAllSteps(draft ?? saved, guessed);
  const change = (steps: readonly FlowStep[], done?: boolean): void => editDraft(editedFlow(steps), done);
  const place = placeOfKey(shots, useStation('source'));
  const gather = useQueuedCall('flowGather', { iteration, flow, source: shots[place] });
  const { data } = gather;

  const toolbar = (
    <>
      <FlowActions flow={flow} isDraft={draft !== undefined} />
      <ToolbarDivider />
      <Stepper
        noun="shot"
        slider
        count={shots.length}
        place={place}
        nameAt={(at) => stations.source.ids[shots[at]]}
        onChange={(at) => showStation('source', shots[at])}
      />
      <LineControls grid={grid} {...lines} />
      <ToolbarDivider />
      <DisplayControls display={usePrestackDisplay()} onChange={setPrestackDisplay} />
    </>
  );
  // The stack follows the gather's flow, so that it never keeps the gather waiting.
  const judged = data && (
    <Split
      id="processing-results"
      panes={[
        {
          id: 'spectra',
          size: '34%',
          content: <SpectrumPlot {...{ link }} data={data.after} before={data.before} removed={data.removed} />,
        },
        {
          id: 'stack',
          content: (
            <StackPane
              grid={grid}
              of={{ iteration: gather.input!.iteration, flow: gather.input!.flow, line: lines.line }}
            />
          ),
        },
      ]}
    />
  );
  const pictures = data ? (
    <Split
      id="processing-pictures"
      direction="vertical"
      panes={[
        {
          id: 'gathers',
          content: <GatherPanes gather={data} stale={gather.loading} steps={flow.steps} onChange={change} />,
        },
        { id: 'results', size: '45%', content: <div className="flow-results column fill">{judged}</div> },
      ]}
    />
  ) : (
    <Pending call={gather} />
  );
  return (
    <View toolbar={toolbar}>
      <h2 className="view-caption ellipsis">
        Shot {stations.source.ids[shots[place]]} <span className="muted"> {stateOf(draft, saved)}</span>
      </h2>
      <Split
        id="processing"
        panes={[
          {
            id: 'steps',
            size: 290,
            minSize: 220,
            content: <StepList {...{ definitions, guessed }} steps={flow.steps} onChange={change} />,
          },
          { id: 'pictures', content: pictures },
        ]}
      />
    </View>
  );
}

export function ProcessingView(): ReactNode {
  const iteration = useWorkbench((state) => state.iteration);
  const definitions = useCall('flowSteps', {});
  const guessed = useCall('guessedSteps', { iteration });
  const shots = useCall('gatherKeys', { kind: 'source' });
  if (!definitions.data || !guessed.data || !shots.data)
    return <Pending call={[guessed, shots, definitions].find(({ data }) => !data)!} />;
  const known = { definitions: definitions.data, guessed: guessed.data, shots: shots.data.keys };
  return <WithBinGrid>{(grid) => <Processing grid={grid} {...known} />}</WithBinGrid>;
}
