import type { ReactNode } from 'react';
import { interpolate } from '../../core/base/numbers.ts';
import type { CallInput } from '../../core/workbench/service/protocol.ts';
import { DEFAULT_DISPLAY } from '../seismic/display.ts';
import { nearestTrace } from '../seismic/frame.ts';
import type { Overlay } from '../seismic/overlays.ts';
import { SeismicPanel } from '../seismic/seismic-panel.tsx';
import { useQueuedCall } from '../seismic/use-queued-call.ts';
import { Pending } from '../service/pending.tsx';
import { useWorkbench } from '../state/store.ts';
import { usePalette } from '../state/theme.ts';
import type { Pick } from './picks.ts';
import { LEAST_GAP } from './semblance-pane.tsx';
import type { Site } from './site.ts';
import { setPicks, useVelocity } from './velocity-store.ts';

interface StacksPaneProps {
  readonly of: CallInput<'velocityStacks'>;
  readonly site: Site;
  readonly guide?: readonly Pick[];
}

/** Small stacks at multiples of the velocities. A click picks the velocity of its stack. */
export function StacksPane({ of, site, guide }: StacksPaneProps): ReactNode {
  const link = useVelocity((state) => state.links[2]);
  const colour = usePalette((theme) => theme.accent);
  const stacks = useQueuedCall(
    'velocityStacks',
    of,
    useWorkbench((state) => state.revision),
  );
  const { data } = stacks;
  if (!data) return <Pending call={stacks} />;
  const { factors, bins, time } = data;
  const percents = factors.flatMap((factor) => Array.from(bins, () => Math.round(100 * factor)));
  const ends = [time.start, time.start + time.samples * time.interval];
  const dividers = factors.slice(1).map((_, k): Overlay => ({
    kind: 'curve',
    colour,
    points: ends.map((end) => ({ trace: (k + 1) * bins.length - 0.5, time: end })),
  }));
  return (
    <SeismicPanel
      title="Small stacks"
      note={`${bins.length} CMPs each; click to pick`}
      data={data}
      display={DEFAULT_DISPLAY}
      link={link}
      stale={stacks.loading}
      across={{
        title: 'Velocity (%)',
        values: percents,
        ticks: factors.map((_, k) => k * bins.length + (bins.length >> 1)),
      }}
      overlays={dividers}
      onPick={(point) => {
        if (stacks.loading || !guide) return;
        const present = interpolate(
          guide.map((pick) => pick.time),
          guide.map((pick) => pick.velocity),
          point.time,
        );
        const velocity = (present * percents[nearestTrace(percents.length, point)]) / 100;
        setPicks(site.add({ time: Math.max(time.interval, point.time), velocity }, guide, LEAST_GAP * time.interval));
      }}
    />
  );
}
