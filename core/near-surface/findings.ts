// The near surface in words.
import { mean, METRES_PER_FOOT } from '../base/numbers.ts';
import { counted, fixed, grouped, roughly } from '../base/wording.ts';
import type { DatumLevel } from '../survey/corrections.ts';
import type { OpenedSurvey } from '../survey/opened-survey.ts';
import type { FirstBreaks } from './first-breaks/first-breaks.ts';
import type { NearSurface, WeatheringEvidence } from './model.ts';

type Described = Pick<OpenedSurvey, 'survey' | 'details' | 'unit'>;

const NAMED_STATIONS = 10;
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

function speed(opened: Described, velocity: number): string {
  return `${grouped(Math.round(inUnit(opened, velocity)))} ${opened.unit}/s`;
}

function listed(items: readonly string[]): string {
  const more = items.length > NAMED_STATIONS ? `, and ${items.length - NAMED_STATIONS} more` : '';
  return items.slice(0, NAMED_STATIONS).join(', ') + more;
}

export function describePicks({ survey }: Described, { times, period, zeroPhase }: FirstBreaks): string {
  const picked = survey.live.reduce((count, trace) => count + Number(Number.isFinite(times[trace])), 0);
  const point = zeroPhase ? 'peak of a zero-phase' : 'onset of a';
  return `${grouped(picked)} of ${counted(survey.live.length, 'live trace')} are picked, at the ${point} ${roughly(1 / period)} Hz arrival.`;
}

export function describeLayers(opened: Described, { layers, surface, weatheringFrom, misfit }: NearSurface): string {
  const [weathering, ...refractors] = layers.map(({ velocity }) => speed(opened, mean(velocity.receiver)));
  const thickness = inUnit(opened, mean(surface.receiver) - mean(layers[0].base!.receiver));
  return (
    `About ${roughly(thickness)} ${opened.unit} of weathering lies on ${refractors.join(', then ')}. Its velocity is ` +
    `${weathering}, ${EVIDENCE[weatheringFrom]}. The picks fit to ${fixed(1000 * misfit, 1)} ms.`
  );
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
