import { Grid3x3 } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button, Segmented } from '../controls/buttons.tsx';
import { Spacer, Split, View } from '../controls/layout.tsx';
import { Callout } from '../controls/messages.tsx';
import { withLabels } from '../controls/parameter-text.ts';
import { fileName } from '../files/paths.ts';
import { createViewStore } from '../seismic/view-store.ts';
import { Pending } from '../service/pending.tsx';
import { useCall } from '../service/use-call.ts';
import { openStation } from '../state/navigation.ts';
import { useProject } from '../state/project.ts';
import { showDialog } from '../state/screens.ts';
import { markStations, useWorkbench } from '../state/store.ts';
import { BinMap } from '../statics/bin-map.tsx';
import { OffsetCoverage, StackingChart } from './coverage.tsx';

import { GeometryMap } from './geometry-map.tsx';
import { Headers } from './headers.tsx';
import { FoldProfile } from './line-profiles.tsx';
import { SurveyFacts } from './survey-facts.tsx';
import './import.css';

const PAGES = [
  { value: 'layout', label: 'Layout' },
  { value: 'chart', label: 'Stacking chart' },
  { value: 'coverage', label: 'Offsets and azimuths' },
  { value: 'headers', label: 'Headers' },
] as const;

const usePage = createViewStore<{ page: (typeof PAGES)[number]['value'] }>(() => ({ page: 'layout' }));

/** The survey as it was imported. */
export function SurveyView(): ReactNode {
  const { project, stations, unit, is3d } = useProject();
  const { summary, files, warnings, importOptions } = project;
  const station = useWorkbench((state) => state.station);
  const marked = useWorkbench((state) => state.marked);
  const { page } = usePage();
  const { data: fields = [] } = useCall('importFields', {});
  const paths = files.filter(({ role }) => role === 'traces').map(({ path }) => path);

  const facts = (
    <div className="stack padded scroll">
      {files.map(({ path }) => (
        <p key={path} className="file-name" title={path}>
          {fileName(path)}
        </p>
      ))}
      <SurveyFacts summary={summary} />
      {[...new Set([...warnings, summary.staticsRefusal])]
        .filter((warning) => warning !== undefined)
        .map((warning) => (
          <Callout key={warning} tone="warning">
            <p>{withLabels(warning, fields)}</p>
          </Callout>
        ))}
    </div>
  );
  const map = (
    <GeometryMap {...{ stations, unit, marked }} selected={station} onPick={openStation} onMark={markStations} />
  );
  const layout = (
    <Split
      id={is3d ? 'survey-maps' : 'survey-profiles'}
      direction={is3d ? 'horizontal' : 'vertical'}
      panes={[
        { id: 'stations', content: map },
        { id: 'fold', size: is3d ? '50%' : '30%', content: is3d ? <BinMap /> : <FoldProfile /> },
      ]}
    />
  );
  const toolbar = (
    <>
      <Segmented label="Page" value={page} options={PAGES} onChange={(chosen) => usePage.setState({ page: chosen })} />
      <Spacer />
      <Button icon={Grid3x3} onClick={() => showDialog('geometry')}>
        Change geometry…
      </Button>
    </>
  );
  return (
    <View toolbar={toolbar}>
      {page === 'layout' && (
        <Split
          id="survey-top"
          panes={[
            { id: 'facts', size: 270, minSize: 180, content: facts },
            { id: 'maps', content: layout },
          ]}
        />
      )}
      {page === 'headers' && <Headers files={{ paths, options: importOptions }} traces={summary.traces} />}
      {(page === 'chart' || page === 'coverage') && <CoveragePage page={page} />}
    </View>
  );
}

/** Of the traces that the selected iteration leaves in. */
function CoveragePage({ page }: { page: 'chart' | 'coverage' }): ReactNode {
  const coverage = useCall('coverage', { iteration: useWorkbench((state) => state.iteration) });
  if (!coverage.data) return <Pending call={coverage} />;
  return page === 'chart' ? <StackingChart coverage={coverage.data} /> : <OffsetCoverage coverage={coverage.data} />;
}
