import type { ReactNode } from 'react';
import { Callout, Spinner } from '../controls/messages.tsx';
import { ParameterForm } from '../controls/parameter-form.tsx';
import { useCall } from '../service/use-call.ts';
import { useProject } from '../state/project.ts';
import { useWorkbench } from '../state/store.ts';
import { INPUT_FIELDS } from './input-fields.ts';
import { NearSurfaceForm } from './near-surface-form.tsx';
import { useSolveInputs, useSolveScope } from './solve.ts';

export function AdvancedParameters({ method }: { method: string }): ReactNode {
  const { unit } = useProject();
  const parameters = useWorkbench((state) => state.parameters);
  const inputs = useSolveInputs();
  const residualOnly = useSolveScope((scope) => scope.residualOnly);
  const fields = useCall('solveFields', {}).data;
  const { data: tableFields = [] } = useCall(
    'velocityTableFields',
    typeof inputs.velocity === 'string' ? {} : undefined,
  );
  const iteration = useWorkbench((state) => state.iteration);
  const defaults = useCall('staticsFields', { parameters, iteration });
  // In a whole solve the traces are on the near surface's datum, so the residual solve is not offered one of its own.
  return (
    <div className="advanced stack scroll">
      {defaults.error && <Callout tone="danger">{defaults.error}</Callout>}
      {!fields && <Spinner />}
      {fields && (
        <>
          {!residualOnly && <NearSurfaceForm />}
          <ParameterForm
            fields={fields.filter(
              ({ key }) => key !== 'method' && (residualOnly || key !== 'datum' || key in parameters),
            )}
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
            derived={{ flow: 'as shown' }}
            lengthUnit={unit}
            onChange={(values) => useSolveInputs.setState(values, true)}
          />
        </>
      )}
    </div>
  );
}
