import { CopyPlus, Play, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { counted, duration } from '../../core/base/wording.ts';
import { Button, IconButton } from '../controls/buttons.tsx';
import { Select } from '../controls/fields.tsx';
import { formatDate } from '../controls/format.ts';
import { ParameterForm } from '../controls/parameter-form.tsx';
import { parameterCodec } from '../controls/parameter-text.ts';
import { agrees } from '../controls/question.tsx';
import { fieldsAreValid } from '../controls/validity.ts';
import { call } from '../service/client.ts';
import { useCall } from '../service/use-call.ts';
import { attempt } from '../state/notices.ts';
import { useProject } from '../state/project.ts';
import { showIteration, useWorkbench } from '../state/store.ts';
import { dipPicksIn, setDipPicks } from './dip-picks.ts';
import { wordsInFeet } from './feet.ts';
import { fieldsInUse, hintsFor } from './form-fields.ts';
import {
  setImaging,
  setMethodParameters,
  showRun,
  useImaging,
  type Method,
  type Run,
  type RunSummary,
} from './settings.ts';

const NO_VALUES = {};

export async function startRun(method: string, iteration: number, parameters: RunSummary['parameters']): Promise<void> {
  try {
    showRun(await call('runImaging', { method, iteration, parameters }));
  } catch (error) {
    if (error instanceof Error && useWorkbench.getState().project?.unit === 'ft')
      error.message = wordsInFeet(error.message);
    throw error;
  }
  setImaging({ page: 'sections' });
}

async function removeRun(run: number): Promise<void> {
  const consequence = 'Its sections and figures are taken out of the project. Files that you exported stay.';
  if (await agrees({ title: `Delete run ${run}?`, consequence, action: 'Delete' }))
    await call('removeImagingRun', { run });
}

function titleOf(methods: readonly Method[], name: string): string {
  return methods.find((method) => method.name === name)?.title ?? name;
}

function picksText(values: RunSummary['parameters']): string {
  return counted(dipPicksIn(values).length, 'picked dip limit');
}

/** The values that were set, as the method's form shows them. */
function settingsText(method: Method | undefined, values: RunSummary['parameters'], unit: 'm' | 'ft'): string {
  return (method?.fields ?? [])
    .filter(({ key }) => key in values)
    .map((field) => {
      if (field.key === 'dipPick') return picksText(values);
      const { write, unit: shown = '' } = parameterCodec(field, unit);
      const value = values[field.key];
      return `${field.label.toLowerCase()} ${write(value, 6)} ${typeof value === 'number' ? shown : ''}`.trim();
    })
    .join(', ');
}

/** A method's form. While it would repeat the shown run, what that run derived stands in its empty fields. */
export function RunForm({ methods, shown }: { methods: readonly Method[]; shown?: Run }): ReactNode {
  const { project, unit, is3d } = useProject();
  const iteration = useWorkbench((state) => state.iteration);
  const busy = useWorkbench((state) => state.job !== null);
  const name = useImaging((state) => state.method);
  const values = useImaging((state) => state.parameters[name] ?? NO_VALUES);
  const method = methods.find((candidate) => candidate.name === name) ?? methods[0];
  const revision = useWorkbench((state) => state.revision);
  const fromStatics = useCall('imagingDefaults', { iteration }, revision).data;
  const run = (): void => {
    if (fieldsAreValid('.imaging-form'))
      attempt(startRun(method.name, iteration, useImaging.getState().parameters[method.name] ?? {}));
  };
  const repeats =
    shown?.method === name &&
    shown.iteration === iteration &&
    settingsText(method, shown.parameters, unit) === settingsText(method, values, unit);
  return (
    <form
      className="imaging-form column fill"
      aria-label="Imaging parameters"
      onSubmit={(event) => event.preventDefault()}
    >
      <div className="stack padded">
        <Select
          label="Method"
          value={method.name}
          options={methods
            .filter((one) => one.offered || one === method)
            .map(({ name: value, title: label }) => ({ value, label }))}
          onChange={(chosen) => setImaging({ method: chosen })}
        />
        <Select
          label="Statics"
          value={iteration}
          options={project.iterations.map(({ id, name: label }) => ({ value: id, label: `${id}: ${label}` }))}
          onChange={showIteration}
        />
        <p className="muted">{method.summary}</p>
        <Button
          variant="primary"
          icon={Play}
          disabled={busy || project.readOnly}
          title={project.readOnly ? 'The project is open read-only.' : undefined}
          onClick={run}
        >
          Run
        </Button>
        {dipPicksIn(values).length > 0 && (
          <div className="row">
            <span className="grow">{picksText(values)}</span>
            <IconButton icon={Trash2} label="Clear the picked dip limits" onClick={() => setDipPicks(name, [])} />
          </div>
        )}
      </div>
      <div className="grow scroll padded">
        <ParameterForm
          key={method.name}
          fields={fieldsInUse(method, values, is3d)}
          values={values}
          derived={{ ...hintsFor(method, values, unit), ...fromStatics, ...(repeats && shown.derived) }}
          lengthUnit={unit}
          onChange={(changed) => setMethodParameters(method.name, changed)}
        />
      </div>
    </form>
  );
}

interface RunListProps {
  readonly runs: readonly RunSummary[];
  readonly methods: readonly Method[];
  readonly shown?: number;
}

export function RunList({ runs, methods, shown }: RunListProps): ReactNode {
  const { project, unit } = useProject();
  const describe = (name: string, values: RunSummary['parameters']): string =>
    settingsText(
      methods.find((method) => method.name === name),
      values,
      unit,
    );
  return (
    <div className="imaging-runs column fill">
      <h3 className="heading">Runs</h3>
      <ul className="grow scroll" aria-label="Imaging runs">
        {runs.toReversed().map(({ id, method, iteration, parameters, seconds, created }) => (
          <li key={id} className="row" aria-current={id === shown}>
            <button
              type="button"
              className="grow"
              title={`${formatDate(created)}, ${duration(seconds)}\n${describe(method, parameters)}`}
              onClick={() => showRun(id)}
            >
              <span className="ellipsis">{`${id}  ${titleOf(methods, method)}`}</span>
              <span className="muted ellipsis numeric">
                {[`iteration ${iteration}`, describe(method, parameters)].filter(Boolean).join(', ')}
              </span>
            </button>
            <IconButton
              icon={CopyPlus}
              label={`Put the parameters of run ${id} in the form`}
              onClick={() => setMethodParameters(method, parameters)}
            />
            <IconButton
              icon={Trash2}
              label={`Delete run ${id}`}
              disabled={project.readOnly}
              onClick={() => attempt(removeRun(id))}
            />
          </li>
        ))}
      </ul>
    </div>
  );
}
