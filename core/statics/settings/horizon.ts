import { InputError } from '../../base/errors.ts';
import { dot } from '../../base/numbers.ts';
import { weightsAt, type VelocityField } from '../../moveout/velocity-field.ts';
import type { Bins } from '../../survey/survey.ts';

type Grid = Pick<Bins, 'x' | 'y' | 'rows' | 'columnSpacing'>;

/** A zero-offset time in seconds. */
export interface HorizonPick {
  readonly bin: number;
  readonly time: number;
}

/** One pick: numbers with commas between them. Spaces or semicolons part the picks. */
function parsePicks(text: string, areal: boolean): number[][] {
  const picks = text
    .replaceAll(/\s*,\s*/g, ',')
    .split(/[\s;]+/)
    .filter(Boolean)
    .map((pick) => ({ pick, values: pick.split(',').map((word) => (word ? Number(word) : NaN)) }));
  const size = picks[0]?.values.length;
  const wrong = picks.find(
    ({ values }) => values.length !== size || values.length > 3 || !values.every(Number.isFinite),
  );
  if (picks.length === 0 || wrong || (size === 2 && areal) || (size === 1 && picks.length > 1)) {
    const forms = areal ? 'x,y,time' : 'distance,time or x,y,time';
    throw new InputError(
      `--horizon: "${wrong?.pick ?? text}" is no pick. Give one time, or picks as ${forms} in m and ms, with spaces between the picks.`,
    );
  }
  return picks.map(({ values }) => values);
}

/**
 * Gives a horizon's zero-offset time in seconds under a bin: linear between its picks along a line, and level beyond
 * them.
 */
export function horizonOver(text: string, grid: Grid): (bin: number) => number {
  const picks = parsePicks(text, grid.rows > 1);
  const onMap = picks[0].length === 3;
  const places: VelocityField = picks.map(([x, y]) => ({ x, y: onMap ? y : 0, times: [], velocities: [] }));
  return (bin) => {
    const near = onMap ? weightsAt(places, grid.x[bin], grid.y[bin]) : weightsAt(places, bin * grid.columnSpacing, 0);
    return dot(
      near.map(({ weight }) => weight),
      near.map(({ index }) => picks[index].at(-1)! / 1000),
    );
  };
}

export function horizonTimes(text: string, { bins }: { readonly bins: Grid }): Float64Array {
  const timeAt = horizonOver(text, bins);
  return bins.x.map((_, bin) => timeAt(bin));
}

/** Each pick at its nearest bin. One that is only a time goes to the first. */
export function horizonPicks(text: string, { x, y, rows, columnSpacing }: Grid): HorizonPick[] {
  return parsePicks(text, rows > 1).map((values) => {
    const [first, second] = values.slice(0, -1);
    const away = (bin: number): number =>
      second === undefined
        ? Math.abs(bin * columnSpacing - (first ?? 0))
        : (x[bin] - first) ** 2 + (y[bin] - second) ** 2;
    let bin = 0;
    for (let other = 1; other < x.length; other++) if (away(other) < away(bin)) bin = other;
    return { bin, time: values.at(-1)! / 1000 };
  });
}

/** As `--horizon` takes them. */
export function horizonText(picks: readonly HorizonPick[], { x, y, rows, columnSpacing }: Grid): string {
  const written = ({ bin, time }: HorizonPick): number[] => [
    ...(rows > 1 ? [x[bin], y[bin]] : [bin * columnSpacing]).map((metres) => Number(metres.toFixed(2))),
    Number((1000 * time).toFixed(1)),
  ];
  return picks.map((pick) => written(pick).join()).join(' ');
}
