// The near surface in words.
import { mean, METRES_PER_FOOT } from '../base/numbers.ts';
import { counted, fixed, grouped, roughly } from '../base/wording.ts';
import type { DatumLevel } from '../survey/corrections.ts';
import type { OpenedSurvey } from '../survey/opened-survey.ts';
import { reciprocalMisfit } from './first-breaks/agreement.ts';
import type { FirstBreaks } from './first-breaks/first-breaks.ts';
import type { NearSurface, WeatheringEvidence } from './model.ts';

type Described = Pick<OpenedSurvey, 'survey' | 'details' | 'unit'>;

const NAMED_STATIONS = 10;
const LEAST_PAIRS = 10;
const EVIDENCE: Record<WeatheringEvidence, string> = {
  given: 'as given',
  upholes: 'from the upholes',
  'direct arrivals': 'from the direct arrivals',
  reflections: 'from the ratio of reflection statics to delay times',
  assumed: 'assumed, since nothing measures it: give --weathering-velocity if you know it',
};

function inUnit({ unit }: Described, metres: number): number {
  return unit === 'ft' ? metres / METRES_PER_FOOT : metres;
}

export function speed(opened: Described, velocity: number): string {
  return `${grouped(Math.round(inUnit(opened, velocity)))} ${opened.unit}/s`;
}

function listed(items: readonly string[]): string {
  const more = items.length > NAMED_STATIONS ? `, and ${items.length - NAMED_STATIONS} more` : '';
  return items.slice(0, NAMED_STATIONS).join(', ') + more;
}

export function describePicks({ survey, details }: Described, { times, period, zeroPhase, snap }: FirstBreaks): string {
  const picked = survey.live.reduce((count, trace) => count + Number(Number.isFinite(times[trace])), 0);
  const point = `${snap ?? (zeroPhase ? 'peak' : 'onset')} of a${zeroPhase ? ' zero-phase' : ''}`;
  const { pairs, misfit } = reciprocalMisfit(survey, times, details.source.uphole);
  const check = pairs >= LEAST_PAIRS ? ` Reciprocal times typically differ by ${fixed(1000 * misfit, 1)} ms.` : '';
  return `${grouped(picked)} of ${counted(survey.live.length, 'live trace')} are picked, at the ${point} ${roughly(1 / period)} Hz arrival.${check}`;
}

export function describeModel(opened: Described, model: NearSurface): string {
  const { layers, grid, surface, weatheringFrom, misfit, rmsMisfit, choice } = model;
  const [top, ...rock] = layers.map(({ velocity }) => speed(opened, mean(velocity.receiver)));
  const depth = `${roughly(inUnit(opened, mean(surface.receiver) - mean(layers[0].base!.receiver)))} ${opened.unit}`;
  const ground = grid
    ? `Tomography gives a mean of ${top} down to a base about ${depth} deep, and ${rock[0]} there.`
    : `About ${depth} of weathering lies on ${rock.join(', then ')}. Its velocity is ${top}, ${EVIDENCE[weatheringFrom]}.`;
  const rms = rmsMisfit === undefined ? '' : `, and to ${fixed(1000 * rmsMisfit, 1)} ms rms`;
  return [ground, `The picks typically fit to ${fixed(1000 * misfit, 1)} ms${rms}.`, choice].filter(Boolean).join(' ');
}

export function describeLevel(opened: Described, { elevation, smoothing, replacementVelocity }: DatumLevel): string {
  const length = (metres: number): string => `${Number(inUnit(opened, metres).toFixed(1))} ${opened.unit}`;
  const datum =
    elevation === undefined ? `floats, smoothed over ${length(smoothing!)}` : `is flat, at ${length(elevation)}`;
  return `The datum ${datum}, with a replacement velocity of ${speed(opened, replacementVelocity)}.`;
}

export function describeMistimed({ details }: Described, mistimed: NearSurface['mistimed']): string {
  const shots = mistimed.map(
    ({ station, late }) =>
      `${details.source.ids[station]} (${fixed(1000 * Math.abs(late), 1)} ms ${late > 0 ? 'late' : 'early'})`,
  );
  return `The timing of ${counted(shots.length, 'shot')} is corrected: source ${listed(shots)}.`;
}

export function describeMisplaced(opened: Described, misplaced: NearSurface['misplaced']): string {
  const stations = misplaced.map(({ side, station, x, y }) => {
    const placed = opened.survey.stations[side];
    const distance = Math.hypot(x - placed.x[station], y - placed.y[station]);
    const [east, north, away] = [x, y, distance].map((metres) => fixed(inUnit(opened, metres), 1));
    return `${side} ${opened.details[side].ids[station]} would fit at (${east}, ${north}), ${away} ${opened.unit} away`;
  });
  return `First breaks put ${counted(stations.length, 'station')} elsewhere: ${listed(stations)}. Correct the geometry, and solve again.`;
}
