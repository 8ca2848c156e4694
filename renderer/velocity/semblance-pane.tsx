import type { ReactNode } from 'react';
import { clamp } from '../../core/base/numbers.ts';
import type { Semblance } from '../../core/views/velocity-analysis.ts';
import { useKeys } from '../controls/use-keys.ts';
import { formatValue } from '../seismic/axes.ts';
import { DEFAULT_DISPLAY } from '../seismic/display.ts';
import { clipLevel } from '../seismic/enhance.ts';
import type { Overlay } from '../seismic/overlays.ts';
import type { PanelPoint } from '../seismic/seismic-data.ts';
import { SeismicPanel } from '../seismic/seismic-panel.tsx';
import { useProject } from '../state/project.ts';
import { intervalsOf, movePick, simplified, type Pick } from './picks.ts';
import type { Site } from './site.ts';
import { setPicks, useVelocity } from './velocity-store.ts';

const HEAT = { ...DEFAULT_DISPLAY, colourMap: 'heat' } as const;
const PICK_COLOUR = '#6ee7ff';
const INTERVAL_COLOUR = '#7ee787';
const GUIDE_COLOUR = '#e8ecf2';
/** Picks are at least this many samples apart. */
export const LEAST_GAP = 2;
/** The colours reach the strongest peaks, but noise alone is not made to look like one. */
const TOP_PERCENTILE = 99.5;
const LEAST_TOP = 0.15;

interface SemblancePaneProps {
  readonly semblance: Semblance;
  readonly site: Site;
  /** The function that the gather is corrected with; absent while another site's is on its way. */
  readonly guide?: readonly Pick[];
  readonly stale: boolean;
}

export function SemblancePane({ semblance, site, guide, stale }: SemblancePaneProps): ReactNode {
  const { velocities, time } = semblance;
  const { picks, replace } = site;
  const { unit, perMetre } = useProject();
  const { links, selected } = useVelocity();
  const step = velocities[1] - velocities[0];
  const gap = LEAST_GAP * time.interval;
  const pointOf = (pick: Pick): PanelPoint => ({ trace: (pick.velocity - velocities[0]) / step, time: pick.time });
  const pickAt = (point: PanelPoint): Pick => ({
    time: Math.max(time.interval, point.time),
    velocity: velocities[0] + clamp(point.trace, 0, velocities.length - 1) * step,
  });

  // A layer with no real velocity, or one off the scale, stands at the edge.
  const pickInRange = (pick: Pick): PanelPoint => ({
    time: pick.time,
    trace: clamp(pointOf(pick).trace || 0, 0, velocities.length - 1),
  });
  const remove = (index: number): void => (index < 0 ? undefined : setPicks(replace(picks.toSpliced(index, 1))));
  const removeSelected = (): void => remove(picks.findIndex((pick) => pick.time === selected));
  useKeys({ Delete: removeSelected, Backspace: removeSelected });
  const add = (point: PanelPoint): void => {
    // A picture on its way out belongs to another place than `site`.
    if (stale || !guide) return;
    setPicks(site.add(pickAt(point), guide, gap));
    useVelocity.setState({ selected: pickAt(point).time });
  };
  const markers = picks.map((pick, index): Overlay => ({
    kind: 'marker',
    at: pointOf(pick),
    colour: PICK_COLOUR,
    selected: pick.time === selected,
    label:
      pick.time === selected
        ? `${formatValue(pick.velocity * perMetre)} ${unit}/s, ${formatValue(1000 * pick.time)} ms`
        : undefined,
    onPress: () => useVelocity.setState({ selected: pick.time }),
    onRemove: () => remove(index),
    onDrag(to, done) {
      const moved = movePick(picks, index, pickAt(to), gap);
      useVelocity.setState({ selected: moved[index].time, dragged: replace(moved) });
      if (done) setPicks(replace(moved));
    },
  }));
  const course = picks.length
    ? [
        { ...picks[0], time: time.start },
        ...picks,
        { ...picks.at(-1)!, time: time.start + time.samples * time.interval },
      ]
    : (guide ?? []);
  const curve: Overlay = {
    kind: 'curve',
    points: course.map(pointOf),
    colour: picks.length ? PICK_COLOUR : GUIDE_COLOUR,
    dashed: !picks.length,
  };
  const layers = intervalsOf(picks.length ? picks : simplified(course));
  const steps: Overlay = {
    kind: 'curve',
    colour: INTERVAL_COLOUR,
    points: layers.flatMap((layer, k) =>
      [{ ...layer, time: layers[k - 1]?.time ?? time.start }, layer].map(pickInRange),
    ),
  };
  const top = Math.max(LEAST_TOP, Number(clipLevel(semblance.samples, TOP_PERCENTILE).toPrecision(2)));
  return (
    <SeismicPanel
      title="Semblance"
      note={`0 to ${top}${picks.length ? '' : '; click to pick'}; interval velocities in green`}
      data={semblance}
      display={HEAT}
      range={[0, top]}
      stale={stale}
      link={links[0]}
      across={{ title: `Velocity (${unit}/s)`, values: velocities.map((velocity) => velocity * perMetre) }}
      overlays={[steps, curve, ...markers]}
      onPick={add}
    />
  );
}
