import type { ReactNode } from 'react';
import { Split, View } from '../controls/layout.tsx';
import { Callout } from '../controls/messages.tsx';
import { withLabels } from '../controls/parameter-text.ts';
import { fileName } from '../files/paths.ts';
import { useCall } from '../service/use-call.ts';
import { openStation } from '../state/navigation.ts';
import { useProject } from '../state/project.ts';
import { useWorkbench } from '../state/store.ts';
import { FoldMap } from '../statics/fold-map.tsx';

import { GeometryMap } from './geometry-map.tsx';
import { Headers } from './headers.tsx';
import { LineProfiles } from './line-profiles.tsx';
import { SurveyFacts } from './survey-facts.tsx';
import './import.css';

/** The survey as it was imported. */
export function SurveyView(): ReactNode {
  const { project, stations, unit, is3d } = useProject();
  const { summary, files, warnings, importOptions } = project;
  const station = useWorkbench((state) => state.station);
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
  const maps = (
    <Split
      id={is3d ? 'survey-maps' : 'survey-profiles'}
      direction={is3d ? 'horizontal' : 'vertical'}
      panes={[
        {
          id: 'stations',
          content: <GeometryMap stations={stations} unit={unit} selected={station} onPick={openStation} />,
        },
        { id: 'fold', content: is3d ? <FoldMap /> : <LineProfiles /> },
      ]}
    />
  );
  const top = (
    <Split
      id="survey-top"
      panes={[
        { id: 'facts', size: 290, minSize: 180, content: facts },
        { id: 'maps', content: maps },
      ]}
    />
  );
  return (
    <View>
      <Split
        id="survey"
        direction="vertical"
        panes={[
          { id: 'top', content: top },
          {
            id: 'headers',
            size: '38%',
            content: <Headers files={{ paths, options: importOptions }} traces={summary.traces} />,
          },
        ]}
      />
    </View>
  );
}
