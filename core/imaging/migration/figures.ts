import { interpolate, quantile } from '../../base/numbers.ts';
import { halfOffsetShare } from '../../mapping/mapping.ts';
import { placeAt } from '../../mapping/places.ts';
import {
  asymptoticTimeError,
  isReachable,
  velocitySensitivity,
  type SampleGeometry,
} from '../../mapping/sensitivity.ts';
import { hyperbolaVelocities } from '../../mapping/time-relations.ts';
import { spreadOut } from '../../moveout/analysis-sites.ts';
import { hasGammas } from '../../moveout/converted-waves.ts';
import { semblanceOf } from '../../moveout/semblance.ts';
import type { VelocityField } from '../../moveout/velocity-field.ts';
import { endTime } from '../../signal/time-axis.ts';
import type { TraceSource } from '../../survey/traces/trace-source.ts';
import type { Curve, Figure } from '../figure.ts';
import type { CspVelocities } from './csp-velocity.ts';
import type { GammaScan } from './gamma-scan.ts';

const CURVE_POINTS = 120;
/** The apertures that are drawn, as shares of the one in use. */
const APERTURE_SHARES = [1, 0.5, 0.25, 0.1];
/** The time axis stops where errors reach this many periods, since larger ones say nothing more. */
const LARGEST_ERROR_PERIODS = 1;
const PANEL_COLUMNS = 80;
const PANEL_ROWS = 300;

interface Sensitivity {
  readonly velocity: VelocityField;
  readonly aperture: number;
  readonly gamma: number;
  /** The dominant period, in seconds. */
  readonly period: number;
}

/** For each aperture, the samples of a far-offset trace at its edge, with the velocities of the survey's middle. */
function edgeSamples({ survey, traces, time }: TraceSource, of: Sensitivity): SampleGeometry[][] {
  const { columns, rows, columnSpacing, rowSpacing } = survey.bins;
  const middle = placeAt(survey, ((columns - 1) * columnSpacing) / 2, ((rows - 1) * rowSpacing) / 2);
  const interval = endTime(time) / CURVE_POINTS;
  const axis = { start: interval, interval, samples: CURVE_POINTS };
  const velocities = Array.from(hyperbolaVelocities(of.velocity, of.gamma, axis)(middle));
  const offsets = spreadOut(traces, 2000).map((trace) => survey.offset[trace]);
  const halfOffset = halfOffsetShare(of.gamma) * quantile(offsets, 0.9);
  return APERTURE_SHARES.map((share) =>
    velocities.map((velocity, k) => ({
      distance: share * of.aperture,
      halfOffset,
      time: (k + 1) * interval,
      velocity,
    })),
  );
}

function curveOf(samples: SampleGeometry[], valueOf: (sample: SampleGeometry) => number, most = Infinity): Curve {
  const drawn = samples.filter((sample) => isReachable(sample) && valueOf(sample) <= most);
  const name = `${Number(samples[0].distance.toPrecision(3))} m`;
  return { name, x: drawn.map(({ time }) => 1000 * time), y: drawn.map(valueOf) };
}

function verdictOn(samples: SampleGeometry[], tolerance: number): string {
  const lastBad = samples.findLastIndex((sample) => isReachable(sample) && asymptoticTimeError(sample) > tolerance);
  const aperture = `${Number(samples[0].distance.toPrecision(3))} m`;
  if (lastBad < 0) return `at all times with ${aperture}`;
  const from = samples[lastBad + 1];
  return from ? `from ${Math.round(1000 * from.time)} ms with ${aperture}` : `never with ${aperture}`;
}

/** How much CSP gathers depend on the velocity (Li 1999, 3.4), and whether the asymptotic form will do without one. */
export function sensitivityFigures(source: TraceSource, of: Sensitivity): Figure[] {
  const byAperture = edgeSamples(source, of);
  const [start, end] = [byAperture[0][0], byAperture[0].at(-1)!].map(({ time }) => 1000 * time);
  const quarter = 250 * of.period;
  const x = { label: 'Time (ms)' };
  const errors = byAperture.map((samples) =>
    curveOf(samples, (sample) => 1000 * asymptoticTimeError(sample), 1000 * LARGEST_ERROR_PERIODS * of.period),
  );
  const verdicts = byAperture.map((samples) => verdictOn(samples, of.period / 4));
  return [
    {
      title: 'Error of the asymptotic form',
      caption:
        'The time error of a far-offset trace at the edge of each aperture. The asymptotic form will do below a ' +
        `quarter of the dominant period: ${verdicts.join(', ')}.`,
      x,
      y: { label: 'Time error (ms)' },
      curves: [...errors, { name: 'Quarter period', x: [start, end], y: [quarter, quarter] }],
    },
    {
      title: 'Velocity sensitivity',
      caption: 'How far a velocity error of 10% moves the equivalent offset of the same traces, in the exact form.',
      x,
      y: { label: 'Equivalent offset error (%)' },
      curves: byAperture.map((samples) => curveOf(samples, (sample) => 10 * velocitySensitivity(sample))),
    },
  ];
}

export function semblanceFigure({ site, panel, picks }: CspVelocities['middle']): Figure {
  const { time, velocities } = panel;
  const semblance = semblanceOf(panel);
  const trials = Array.from(velocities, (_, k) => k);
  const [slowest, fastest] = [velocities[0], velocities[velocities.length - 1]];
  const step = Math.ceil(time.samples / PANEL_ROWS);
  const rows = Math.floor((time.samples - 1) / step) + 1;
  const columns = Array.from({ length: PANEL_COLUMNS }, (_, column) => {
    const velocity = slowest + (column * (fastest - slowest)) / (PANEL_COLUMNS - 1);
    const first = Math.round(interpolate(velocities, trials, velocity)) * time.samples;
    return Array.from({ length: rows }, (_, row) => Number(semblance[first + row * step].toFixed(3)));
  });
  const yRange = [1000 * time.start, 1000 * (time.start + (rows - 1) * step * time.interval)] as const;
  return {
    title: 'CSP semblance',
    caption: `Semblance of the CSP gathers around x = ${Math.round(site.x)} m, y = ${Math.round(site.y)} m, and the velocities found there.`,
    x: { label: 'Velocity (m/s)' },
    y: { label: 'Time (ms)', down: true },
    curves: picks ? [{ name: 'Velocity', x: picks.velocities, y: picks.times.map((pick) => 1000 * pick) }] : [],
    grid: { label: 'Semblance', xRange: [slowest, fastest], yRange, columns },
  };
}

export function gammaFigure({ gamma, trials }: GammaScan): Figure {
  return {
    title: 'Scan for gamma',
    caption: `How alike the P-S images from near and far offsets are, for each Vp/Vs. They agree best at ${gamma}.`,
    x: { label: 'Vp/Vs' },
    y: { label: 'Semblance' },
    curves: [{ name: 'Semblance', x: trials.map((trial) => trial.gamma), y: trials.map(({ semblance }) => semblance) }],
  };
}

const SHEAR_SITES = 5;

/** None for a field without Vp/Vs. */
export function shearFigures(field: VelocityField): Figure[] {
  if (!hasGammas(field)) return [];
  const figure = (title: string, label: string, valueOf: (velocity: number, gamma: number) => number): Figure => ({
    title,
    caption:
      'From the P-S picks and the P velocities. It is an average from the datum down. Beyond the events, Vp/Vs is held level.',
    x: { label },
    y: { label: 'P-P time (ms)', down: true },
    curves: spreadOut(field, SHEAR_SITES).map(({ x, y, times, velocities, gammas }) => ({
      name: `x ${Math.round(x)} m, y ${Math.round(y)} m`,
      x: velocities.map((velocity, k) => valueOf(velocity, gammas![k])),
      y: times.map((time) => 1000 * time),
    })),
  });
  return [
    figure('S velocity', 'Rms velocity (m/s)', (velocity, gamma) => velocity / gamma),
    figure('Vp/Vs', 'Vp/Vs', (_, gamma) => gamma),
  ];
}
