import type { ReactNode } from 'react';
import { ParameterForm } from '../controls/parameter-form.tsx';
import { useCall } from '../service/use-call.ts';
import { useProject } from '../state/project.ts';
import { useWorkbench } from '../state/store.ts';
import { setNearSurfaceParameters, useSolveScope } from './solve.ts';

/** The parameters of first breaks, refraction and the datum. Empty fields show what the last fit found. */
export function NearSurfaceForm({ groups }: { groups?: readonly string[] }): ReactNode {
  const { unit, project } = useProject();
  const { data: fields = [] } = useCall('nearSurfaceFields', {});
  const fit = useCall('nearSurfaceFit', { iteration: useWorkbench((state) => state.iteration) }).data;
  const { parameters = {}, given = [] } = project.iterations.find(({ id }) => id === fit?.id) ?? {};
  // What was given goes back to its default.
  const found = Object.entries(parameters).filter(([key]) => !given.includes(key));
  return (
    <div className="near-surface-form">
      <ParameterForm
        fields={fields.filter(({ group = '' }) => groups?.includes(group) ?? true)}
        values={useSolveScope((scope) => scope.nearSurface)}
        derived={Object.fromEntries(found)}
        lengthUnit={unit}
        onChange={setNearSurfaceParameters}
      />
    </div>
  );
}
