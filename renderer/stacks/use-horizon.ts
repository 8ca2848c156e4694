import { useMemo, useState } from 'react';
import { horizonOver, horizonPicks, horizonText, type HorizonPick } from '../../core/statics/settings/horizon.ts';
import type { BinGrid } from '../seismic/bin-grid.tsx';
import type { Overlay } from '../seismic/overlays.ts';
import { setParameters, useWorkbench } from '../state/store.ts';

const HORIZON_COLOUR = '#5fb4ff';

/** A horizon that was typed wrongly has none; the solve's form says what is wrong. */
function picksIn(text: unknown, grid: BinGrid): HorizonPick[] {
  try {
    return typeof text === 'string' ? horizonPicks(text, grid) : [];
  } catch {
    return [];
  }
}

/** The next solve's horizon over a line of bins, with a handle on each pick that lies on the line. */
export function useHorizon(grid: BinGrid, bins: Int32Array): { overlays: Overlay[]; add: (pick: HorizonPick) => void } {
  const text = useWorkbench((state) => state.parameters.horizon);
  const saved = useMemo(() => picksIn(text, grid), [text, grid]);
  const [dragged, setDragged] = useState<HorizonPick[]>();
  const picks = dragged ?? saved;
  const change = (changed: HorizonPick[], done = true): void => {
    setDragged(done ? undefined : changed);
    if (done) setParameters({ horizon: horizonText(changed, grid) || undefined });
  };
  const timeAt = picks.length ? horizonOver(horizonText(picks, grid), grid) : undefined;
  const points = timeAt ? Array.from(bins, (bin, trace) => ({ trace, time: timeAt(bin) })) : [];
  const handles = picks.flatMap(({ bin, time }, k): Overlay[] =>
    bins.includes(bin)
      ? [
          {
            kind: 'marker',
            colour: HORIZON_COLOUR,
            selected: true,
            at: { trace: bins.indexOf(bin), time },
            onDrag: (to, done) => change(picks.with(k, { bin, time: to.time }), done),
            onRemove: () => change(picks.toSpliced(k, 1)),
          },
        ]
      : [],
  );
  return {
    overlays: [{ kind: 'curve', colour: HORIZON_COLOUR, points }, ...handles],
    add: (pick) => change([...picks.filter(({ bin }) => bin !== pick.bin), pick].sort((a, b) => a.bin - b.bin)),
  };
}
