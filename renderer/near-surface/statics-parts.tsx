import { useMemo, useState, type ReactNode } from 'react';
import { capitalise } from '../controls/format.ts';
import { Placeholder } from '../controls/messages.tsx';
import type { Range } from '../plots/chart-options.ts';
import { staticsScale } from '../plots/colour-scale.ts';
import { Pending } from '../service/pending.tsx';
import { useProject } from '../state/project.ts';
import { useWorkbench } from '../state/store.ts';
import { PartsProfile } from '../statics/profiles.tsx';
import type { SideFigures } from '../statics/side-figures.ts';
import { useFigures } from '../statics/use-figures.ts';
import { ValueMaps } from './value-map.tsx';

function PartMaps({ sides }: { sides: readonly SideFigures[] }): ReactNode {
  const figures = useMemo(() => {
    const [sources, receivers] = sides.map(({ parts, total }) => [...parts, { name: 'total', values: total }]);
    const all = sources.map(({ name, values }, k) => ({
      name: `${capitalise(name)} statics`,
      unit: 'ms',
      values: { source: values, receiver: receivers[k].values },
      scaleOf: staticsScale,
    }));
    // Before a residual solve that part is only rounding, which a colour scale would blow up.
    return all.filter(({ values }) => [...values.source, ...values.receiver].some((ms) => Math.abs(ms) > 1e-6));
  }, [sides]);
  return <ValueMaps figures={figures} />;
}

function SideParts({ figures, sides }: { figures: SideFigures; sides: readonly SideFigures[] }): ReactNode {
  return <PartsProfile figures={figures} scaleWith={sides} zoom={useState<Range>()} labelled />;
}

/** What the statics of the iteration that is shown are made of. */
export function StaticsParts(): ReactNode {
  const { is3d } = useProject();
  const loaded = useFigures(
    useWorkbench((state) => state.iteration),
    'total',
  );
  const { sides } = loaded;
  if (!sides) return <Pending call={loaded} />;
  if (sides[0].parts.length === 0)
    return <Placeholder message="This iteration has no datum, refraction, timing or field statics." />;
  if (is3d) return <PartMaps sides={sides} />;
  return sides.map((figures) => <SideParts key={figures.side} {...{ figures, sides }} />);
}
