import { useMemo, type ReactNode } from 'react';
import type { Side } from '../../core/survey/survey.ts';
import { useProject } from '../state/project.ts';
import { scaled } from '../statics/side-figures.ts';
import type { Model } from './near-surface-store.ts';
import { ValueMaps, type StationValues } from './value-map.tsx';
import { DepthSlice } from './velocity-grid.tsx';

/** The ground under a 3D survey: its surface, and the depth and velocity of each refractor. */
export function ModelMaps({ model }: { model?: Model }): ReactNode {
  const { stations, unit, perMetre } = useProject();
  const figures = useMemo(() => {
    const figure = (name: string, shownIn: string, of: (side: Side) => Float64Array): StationValues => ({
      name,
      unit: shownIn,
      values: { source: scaled(of('source'), perMetre), receiver: scaled(of('receiver'), perMetre) },
    });
    const surface = (side: Side): Float64Array => stations[side].z.map((z, k) => z + stations[side].depth[k]);
    if (model?.grid) {
      const [above, rock] = model.layers;
      return [
        figure('Mean velocity above the base', `${unit}/s`, (side) => above.velocity[side]),
        figure('Velocity at the base', `${unit}/s`, (side) => rock.velocity[side]),
      ];
    }
    const [weathering, ...refractors] = model?.layers ?? [];
    const maps = refractors.flatMap(({ velocity }, k) => {
      const name = refractors.length > 1 ? `refractor ${k + 1}` : 'the refractor';
      const top = model!.layers[k].base!;
      return [
        figure(`Depth to ${name}`, unit, (side) => model!.surface[side].map((z, station) => z - top[side][station])),
        figure(`Velocity of ${name}`, `${unit}/s`, (side) => velocity[side]),
      ];
    });
    const base = weathering?.base && figure('Base of weathering', unit, (side) => weathering.base![side]);
    return [figure('Surface', unit, surface), ...(base ? [base] : []), ...maps];
  }, [model, stations, unit, perMetre]);
  return (
    <div className="column grow">
      {model?.grid && <DepthSlice grid={model.grid} />}
      <ValueMaps figures={figures} />
    </div>
  );
}
