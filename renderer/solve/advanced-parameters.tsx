import type { ReactNode } from 'react';
import type { ParameterField } from '../../core/base/parameters.ts';
import { Callout, Spinner } from '../controls/messages.tsx';
import { ParameterForm } from '../controls/parameter-form.tsx';
import { withLabels } from '../controls/parameter-text.ts';
import { useCall } from '../service/use-call.ts';
import { useProject } from '../state/project.ts';
import { useWorkbench } from '../state/store.ts';
import { useSolveInputs } from './solve.ts';

const shared = { group: 'Velocities and reference', required: false };

const INPUT_FIELDS: readonly ParameterField[] = [
  {
    ...shared,
    key: 'velocity',
    flag: '--velocity',
    label: 'Velocity',
    description: 'A constant, or a table of rms velocities. Methods that need velocities pick their own without it.',
    type: 'number-or-text',
    unit: 'm/s',
    file: true,
  },
  {
    ...shared,
    key: 'picks',
    flag: '--velocity picks',
    label: 'Use my velocity picks',
    description: 'Uses the picks saved in the Velocity view, unless a velocity is given.',
    type: 'boolean',
    default: false,
  },
  {
    ...shared,
    key: 'reference',
    flag: '--reference',
    label: 'Reference traces',
    description: "A SEG-Y file of the survey's geometry, to solve against in place of the method's own reference.",
    type: 'text',
    file: true,
  },
];

export function AdvancedParameters({ method }: { method: string }): ReactNode {
  const { unit } = useProject();
  const parameters = useWorkbench((state) => state.parameters);
  const inputs = useSolveInputs();
  const fields = useCall('solveFields', {}).data;
  const defaults = useCall('staticsFields', { parameters });
  return (
    <div className="advanced stack scroll">
      {defaults.error && <Callout tone="danger">{withLabels(defaults.error, fields ?? [])}</Callout>}
      {!fields && <Spinner />}
      {fields && (
        <>
          <ParameterForm
            fields={fields.filter(({ key }) => key !== 'method')}
            values={parameters}
            derived={defaults.data?.derived}
            method={method}
            lengthUnit={unit}
            onChange={(values) => useWorkbench.setState({ parameters: values })}
          />
          <ParameterForm
            fields={INPUT_FIELDS}
            values={{ ...inputs }}
            lengthUnit={unit}
            onChange={(values) => useSolveInputs.setState(values, true)}
          />
        </>
      )}
    </div>
  );
}
