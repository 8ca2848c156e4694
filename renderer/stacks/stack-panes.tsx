import type { ReactNode } from 'react';
import { extent } from '../../core/base/numbers.ts';
import type { Stack, StackKind } from '../../core/moveout/stack.ts';
import { parseNumber } from '../controls/format.ts';
import { binName, lineAxisTitle, lineName, numbersOnLine, type BinGrid } from '../seismic/bin-grid.tsx';
import { nearestTrace } from '../seismic/frame.ts';
import type { Overlay } from '../seismic/overlays.ts';
import type { TraceAxis } from '../seismic/seismic-data.ts';
import { Pending } from '../service/pending.tsx';
import type { Loaded } from '../service/use-call.ts';
import { openStation } from '../state/navigation.ts';
import { showBin, usePlace } from '../state/place.ts';
import { useProject } from '../state/project.ts';
import { useWorkbench } from '../state/store.ts';
import { usePalette } from '../state/theme.ts';
import { ComparedPanes } from './compared-panes.tsx';
import { useStacks } from './stack-store.ts';
import { useHorizon } from './use-horizon.ts';

export const STACK_NAMES: Record<StackKind, string> = { cmp: 'CMP', source: 'Shot', receiver: 'Receiver' };

function stationAxis(title: string, ids: readonly string[], { keys }: Stack): TraceAxis {
  const numbers = Array.from(keys, (key) => parseNumber(ids[key]) ?? NaN);
  return numbers.includes(NaN)
    ? { title: `${title} count`, values: keys.map((key) => key + 1) }
    : { title, values: numbers };
}

/** A line of bins, or the stations of one side, under their fold. */
export function StackPanes({ grid, stacks }: { grid: BinGrid; stacks: Loaded<'stackPair'> }): ReactNode {
  const { stations, is3d } = useProject();
  const { display, link, pickingHorizon } = useStacks();
  const station = useWorkbench((state) => state.station);
  const bin = usePlace((place) => place.bin);
  const colour = usePalette((theme) => theme.selection);
  const horizon = useHorizon(grid, stacks.data?.after.keys ?? new Int32Array(0));
  if (!stacks.data) return <Pending call={stacks} />;
  const { by } = stacks.input!;
  const line = stacks.input!.line!;
  const { after } = stacks.data;
  const { keys, fold } = after;
  const selected = keys.indexOf((by === 'cmp' ? bin : station?.side === by ? station.index : undefined) ?? -1);
  const isPicking = pickingHorizon && by === 'cmp';
  const marked: Overlay[] = selected < 0 ? [] : [{ kind: 'trace', trace: selected, colour, tinted: by !== 'cmp' }];
  return (
    <ComparedPanes
      heading={`${STACK_NAMES[by]} stack${is3d && by === 'cmp' ? `, ${lineName(grid, line)}` : ''}`}
      pictures={stacks.data}
      call={stacks}
      binned={by === 'cmp'}
      panel={{
        link,
        display,
        across:
          by === 'cmp'
            ? { title: lineAxisTitle(grid, line), values: numbersOnLine(grid, line, keys) }
            : stationAxis(STACK_NAMES[by], stations[by].ids, after),
        strip: { title: 'Fold', values: fold, range: [0, extent(fold)[1]] },
        overlays: isPicking ? horizon.overlays : marked,
        describeTrace: (row) =>
          `${STACK_NAMES[by]} ${by === 'cmp' ? binName(grid, keys[row]) : stations[by].ids[keys[row]]}`,
        onClick(point) {
          const key = keys[nearestTrace(keys.length, point)];
          if (isPicking) horizon.add({ bin: key, time: point.time });
          else if (by === 'cmp') showBin(key);
          else openStation({ side: by, index: key });
        },
      }}
    />
  );
}
