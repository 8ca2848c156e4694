import type { ReactNode } from 'react';
import { Callout, Spinner } from '../controls/messages.tsx';
import { ParameterForm } from '../controls/parameter-form.tsx';
import { useCall } from '../service/use-call.ts';
import { useProject } from '../state/project.ts';
import { useWorkbench } from '../state/store.ts';
import { INPUT_FIELDS } from './input-fields.ts';
import { useSolveInputs } from './solve.ts';

export function AdvancedParameters({ method }: { method: string }): ReactNode {
  const { unit } = useProject();
  const parameters = useWorkbench((state) => state.parameters);
  const inputs = useSolveInputs();
  const fields = useCall('solveFields', {}).data;
  const { data: tableFields = [] } = useCall(
    'velocityTableFields',
    typeof inputs.velocity === 'string' ? {} : undefined,
  );
  const defaults = useCall('staticsFields', { parameters });
  return (
    <div className="advanced stack scroll">
      {defaults.error && <Callout tone="danger">{defaults.error}</Callout>}
      {!fields && <Spinner />}
      {fields && (
        <>
          <ParameterForm
            fields={fields.filter(({ key }) => key !== 'method')}
            values={parameters}
            derived={defaults.data?.derived}
            underived={defaults.loading && !defaults.data ? '…' : undefined}
            method={method}
            lengthUnit={unit}
            onChange={(values) => useWorkbench.setState({ parameters: values })}
          />
          <ParameterForm
            fields={[...INPUT_FIELDS, ...tableFields]}
            values={{ ...inputs }}
            lengthUnit={unit}
            onChange={(values) => useSolveInputs.setState(values, true)}
          />
        </>
      )}
    </div>
  );
}
