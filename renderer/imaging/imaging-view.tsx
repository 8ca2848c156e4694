import { PanelLeft } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button, Toggle } from '../controls/buttons.tsx';
import { Split, View } from '../controls/layout.tsx';
import { Placeholder } from '../controls/messages.tsx';
import { Pending } from '../service/pending.tsx';
import { useCall } from '../service/use-call.ts';
import { attempt } from '../state/notices.ts';
import { useWorkbench } from '../state/store.ts';
import { FigurePlot } from './figure-plot.tsx';
import './imaging.css';
import { RunForm, RunList, startRun } from './run-panel.tsx';
import { RunToolbar } from './run-toolbar.tsx';
import { SectionPanes } from './section-panes.tsx';
import { setImaging, useImaging, type Run } from './settings.ts';
import { useSlices, type Slices } from './use-slices.ts';

function RunPicture({ run, slices }: { run: Run; slices: Slices }): ReactNode {
  const settings = useImaging();
  if (settings.page === 'figures' && run.figures?.length) {
    return (
      <div className="imaging-figures grow scroll">
        {run.figures.map((figure) => (
          <FigurePlot key={figure.title} figure={figure} />
        ))}
      </div>
    );
  }
  if (run.cached) return <SectionPanes run={run} {...slices} />;
  return (
    <Placeholder message="The samples of this run were in the project's cache folder, which is gone.">
      <Button onClick={() => attempt(startRun(run.method, run.iteration, run.parameters))}>Run it again</Button>
    </Placeholder>
  );
}

export function ImagingView(): ReactNode {
  const revision = useWorkbench((state) => state.revision);
  const settings = useImaging();
  const methods = useCall('imagingMethods', {});
  const runs = useCall('imagingRuns', {}, revision);
  const chosen = runs.data?.find(({ id }) => id === settings.run) ?? runs.data?.at(-1);
  const loaded = useCall('imagingRun', chosen && { run: chosen.id }, `${chosen?.created} ${chosen?.cached}`);
  const run = loaded.data;
  const slices = useSlices(run);
  if (!methods.data) return <Pending call={methods} />;
  if (!runs.data) return <Pending call={runs} />;

  const side = (
    <Split
      id="imaging-side"
      direction="vertical"
      panes={[
        { id: 'form', content: <RunForm methods={methods.data} shown={run} /> },
        chosen && {
          id: 'runs',
          size: 170,
          content: <RunList runs={runs.data} methods={methods.data} shown={chosen.id} />,
        },
      ]}
    />
  );
  const toolbar = (
    <>
      <Toggle
        icon={PanelLeft}
        label="Methods and runs"
        value={settings.showForm}
        onChange={(showForm) => setImaging({ showForm })}
      />
      {run && <RunToolbar run={run} {...slices!} />}
    </>
  );
  const waiting = chosen ? (
    <Pending call={loaded} />
  ) : (
    <Placeholder message="Choose a method and press Run. The project keeps every run." />
  );
  return (
    <Split
      id="imaging"
      panes={[
        settings.showForm && { id: 'side', size: 290, minSize: 220, content: side },
        {
          id: 'picture',
          content: <View toolbar={toolbar}>{run ? <RunPicture run={run} slices={slices!} /> : waiting}</View>,
        },
      ]}
    />
  );
}
