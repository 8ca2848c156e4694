import { useState, type ReactNode } from 'react';
import type { ParameterField } from '../../core/base/parameters.ts';
import type { CallOutput } from '../../core/workbench/service/protocol.ts';
import { Button } from '../controls/buttons.tsx';
import { Split } from '../controls/layout.tsx';
import { Callout, Spinner } from '../controls/messages.tsx';
import { ParameterForm } from '../controls/parameter-form.tsx';
import { parameterCodec, withLabels, type ParameterValues } from '../controls/parameter-text.ts';
import { fileName } from '../files/paths.ts';
import { Pending } from '../service/pending.tsx';
import { useCall } from '../service/use-call.ts';
import { GeometryMap } from './geometry-map.tsx';
import { Headers } from './headers.tsx';
import { ImportActions } from './import-actions.tsx';
import { sortFiles, type SurveyFiles } from './sort-files.ts';
import { SurveyFacts } from './survey-facts.tsx';
import './import.css';

type Inspection = CallOutput<'inspectSurvey'>;

/** What the overrides that are left empty came to. */
function asRead({ unit, is3d, bins, samples, interval }: Inspection['summary']): ParameterValues {
  return {
    units: unit,
    firstReceiver: 0,
    roll: 0,
    binning: is3d ? 'grid' : 'line',
    cmpSpacing: bins.columnSpacing,
    inlineSpacing: is3d ? bins.rowSpacing : undefined,
    samples,
    sampleInterval: 1000 * interval || undefined,
  };
}

/** Shows a survey as it is read, and reads it again at every override, until it is made a project. */
export function ImportScreen({ files: opened }: { files: readonly string[] }): ReactNode {
  const [files, setFiles] = useState(() => sortFiles(opened));
  const { data: fields = [] } = useCall('importFields', {});
  const inspection = useCall('inspectSurvey', files);
  const { data, error, loading } = inspection;
  // Geometry is what headers most often have wrong. Once files are seen to have none, the layout stays on top.
  const [lacksGeometry, setLacksGeometry] = useState(false);
  if (!lacksGeometry && data?.summary.live === 0 && data.summary.unplaced > 0) setLacksGeometry(true);
  const firstGroups = lacksGeometry ? ['Geometry', 'Line layout'] : ['Line layout', 'Geometry'];
  const rankOf = ({ group = '' }: ParameterField): number => firstGroups.indexOf(group);
  const geometryFirst = fields.toSorted((a, b) => rankOf(b) - rankOf(a));
  const setOptions = (options: ParameterValues): void => setFiles({ ...files, options });

  const settings = (
    <div className="sidebar column fill">
      <div className="stack padded scroll grow">
        <h1 className="row">
          <span className="ellipsis" title={files.paths.join('\n')}>
            Import {fileName(files.paths[0])}
            {files.paths.length > 1 && ` and ${files.paths.length - 1} more`}
          </span>
          {loading && <Spinner />}
        </h1>
        {error && <Callout tone="danger">{error}</Callout>}
        {data && (
          <Findings
            inspection={data}
            fields={fields}
            onAccept={() => setOptions({ ...files.options, ...data.suggestions })}
          />
        )}
        <p className="muted">Override what the headers have wrong. The files themselves are never changed.</p>
        <ParameterForm
          fields={geometryFirst}
          values={files.options}
          derived={data && asRead(data.summary)}
          lengthUnit={data?.summary.unit}
          onChange={setOptions}
        />
      </div>
      <ImportActions files={files} inspection={data} />
    </div>
  );
  const picture = data ? (
    <SurveyAsRead files={inspection.input as SurveyFiles} inspection={data} />
  ) : (
    <Pending call={inspection} />
  );
  return (
    <Split
      id="import"
      panes={[
        { id: 'settings', size: 380, minSize: 280, content: settings },
        { id: 'survey', content: picture },
      ]}
    />
  );
}

interface FindingsProps {
  readonly inspection: Inspection;
  readonly fields: readonly ParameterField[];
  readonly onAccept: () => void;
}

function Findings({
  inspection: { warnings, suggestions, problem, summary },
  fields,
  onAccept,
}: FindingsProps): ReactNode {
  const refusal = problem ?? summary.staticsRefusal;
  const proposals = Object.entries(suggestions).map(([key, value]) => {
    const field = fields.find((each) => each.key === key);
    return `${field?.label.toLowerCase() ?? key} ${parameterCodec(field ?? {}, summary.unit).write(value)}`;
  });
  return (
    <div className="stack" role="group" aria-label="Findings">
      {refusal && <Callout tone={problem ? 'danger' : 'warning'}>{withLabels(refusal, fields)}</Callout>}
      {warnings
        .filter((warning) => warning !== refusal)
        .map((warning) => (
          <Callout key={warning} tone="warning">
            <p>{withLabels(warning, fields)}</p>
          </Callout>
        ))}
      {proposals.length > 0 && (
        <Button className="proposal" onClick={onAccept}>
          Use {proposals.join(' and ')}
        </Button>
      )}
      {!refusal && warnings.length === 0 && (
        <Callout tone="good">The headers agree with each other and with the files.</Callout>
      )}
    </div>
  );
}

function SurveyAsRead({
  files,
  inspection: { summary, stations },
}: {
  files: SurveyFiles;
  inspection: Inspection;
}): ReactNode {
  const facts = (
    <div className="padded scroll">
      <SurveyFacts summary={summary} />
    </div>
  );
  const top = (
    <Split
      id="import-top"
      panes={[
        { id: 'facts', size: 290, content: facts },
        { id: 'map', content: <GeometryMap stations={stations} unit={summary.unit} /> },
      ]}
    />
  );
  return (
    <Split
      id="import-survey"
      direction="vertical"
      panes={[
        { id: 'top', size: '46%', content: top },
        { id: 'headers', content: <Headers files={files} traces={summary.traces} /> },
      ]}
    />
  );
}
