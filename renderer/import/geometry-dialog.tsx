import { useState, type ReactNode } from 'react';
import { messageOf } from '../../core/base/errors.ts';
import { Button } from '../controls/buttons.tsx';
import { TextInput } from '../controls/fields.tsx';
import { Callout } from '../controls/messages.tsx';
import { Dialog } from '../controls/overlays.tsx';
import { ParameterForm } from '../controls/parameter-form.tsx';
import { withLabels, type ParameterValues } from '../controls/parameter-text.ts';
import { fieldsAreValid } from '../controls/validity.ts';
import { enterProject } from '../files/open.ts';
import { fileName, folderOf } from '../files/paths.ts';
import { call } from '../service/client.ts';
import { Pending } from '../service/pending.tsx';
import { useCall } from '../service/use-call.ts';
import { useProject } from '../state/project.ts';
import { showDialog } from '../state/screens.ts';
import { useWorkbench } from '../state/store.ts';
import { GeometryMap } from './geometry-map.tsx';
import { SurveyFacts } from './survey-facts.tsx';

const GROUPS = ['Geometry', 'Line layout', 'Header bytes'];
const close = (): void => showDialog(undefined);

/** Reads the survey again at every override, and then moves the work to a project with that geometry. */
export function GeometryDialog(): ReactNode {
  const { project } = useProject();
  const busy = useWorkbench((state) => state.job !== null);
  const { data: fields = [] } = useCall('importFields', {});
  const imported = useCall('importedWith', {}).data;
  const [options = imported?.options as ParameterValues | undefined, setOptions] = useState<ParameterValues>();
  const paths = project.files.filter(({ role }) => role === 'traces').map(({ path }) => path);
  const inspection = useCall('inspectSurvey', options && { paths, options });
  const { data } = inspection;
  const [name = fileName(imported?.suggested ?? ''), setName] = useState<string>();
  const [fault, setFault] = useState<string>();
  const apply = (): void => {
    if (!fieldsAreValid('.dialog')) return;
    const path = folderOf(project.path) + name.replace(/(\.eomap)?$/i, '.eomap');
    enterProject(call('reimport', { path, options })).then(close, (error: unknown) => setFault(messageOf(error)));
  };
  const actions = (
    <>
      <span className="muted">New project</span>
      <TextInput
        className="grow"
        aria-label="New project"
        value={name}
        onChange={(text) => setName(text.trim() || undefined)}
      />
      <Button onClick={close}>Cancel</Button>
      <Button variant="primary" disabled={!data || !!data.problem || busy} onClick={apply}>
        Change
      </Button>
    </>
  );
  const { bins, unit, is3d } = data?.summary ?? project.summary;
  return (
    <Dialog title="Change the geometry" width={980} onClose={close} actions={actions}>
      <p className="muted">
        The iterations move to a new project beside this one, with their statics where stations still match. This one
        stays as it is.
      </p>
      {fault && <Callout tone="danger">{fault}</Callout>}
      <div className="geometry-dialog">
        <div className="stack scroll">
          <ParameterForm
            fields={fields.filter(({ group = '' }) => GROUPS.includes(group))}
            values={options ?? {}}
            derived={{
              units: unit,
              binning: is3d ? 'grid' : 'line',
              cmpSpacing: bins.columnSpacing,
              inlineSpacing: is3d ? bins.rowSpacing : undefined,
            }}
            lengthUnit={unit}
            onChange={setOptions}
          />
        </div>
        {data ? (
          <div className="geometry-preview">
            <div className="stack scroll">
              <SurveyFacts summary={data.summary} />
              {data.warnings.map((warning) => (
                <Callout key={warning} tone="warning">
                  {withLabels(warning, fields)}
                </Callout>
              ))}
            </div>
            <div className="column">
              <GeometryMap stations={data.stations} unit={unit} />
            </div>
          </div>
        ) : (
          <Pending call={inspection} />
        )}
      </div>
    </Dialog>
  );
}
