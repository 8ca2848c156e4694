import { InputError } from '../base/errors.ts';
import { dot } from '../base/numbers.ts';
import { weightsAt, type VelocityField } from '../moveout/velocity-field.ts';
import { is3d, type Geometry } from '../survey/survey.ts';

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

/** A horizon's zero-offset time in seconds under each bin: linear between its picks along a line, and level beyond them. */
export function horizonTimes(text: string, geometry: Geometry): Float64Array {
  const { bins } = geometry;
  const picks = parsePicks(text, is3d(geometry));
  const onMap = picks[0].length === 3;
  const places: VelocityField = picks.map(([x, y]) => ({ x, y: onMap ? y : 0, times: [], velocities: [] }));
  return bins.x.map((x, bin) => {
    const near = onMap ? weightsAt(places, x, bins.y[bin]) : weightsAt(places, bin * bins.columnSpacing, 0);
    return dot(
      near.map(({ weight }) => weight),
      near.map(({ index }) => picks[index].at(-1)! / 1000),
    );
  });
}
