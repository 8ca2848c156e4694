import { keepBetween, sampleFrom } from '../../signal/mute.ts';
import { endTime } from '../../signal/time-axis.ts';
import type { Geometry } from '../../survey/survey.ts';
import { timesOf } from '../flow.ts';
import { defineStep, type Arrivals } from '../step.ts';

export const ALL_MUTED = 'it would mute every trace whole. Give offsets in m, and times in ms';

export const TAPER = {
  type: 'number',
  label: 'Taper',
  description: 'Length of the fade on the side that is kept.',
  unit: 'ms',
  minimum: 0,
  maximum: 1e4,
  default: 20,
} as const;

/** Gives the seconds by which a trace's first arrival is later than usual at its offset; 0 where that is unknown. */
export function latenessOf({ offset }: Geometry, arrivals?: Arrivals): (trace: number) => number {
  if (!arrivals) return () => 0;
  const usualAt = timesOf(arrivals.usual);
  return (trace) => arrivals.times[trace] - usualAt(offset[trace]) / 1000 || 0;
}

export const topMute = defineStep({
  name: 'top-mute',
  title: 'Top mute',
  summary: 'Zeroes the first arrivals, and all before them.',
  isMute: true,
  fields: {
    times: { type: 'curve', label: 'Times', description: 'Where the mute ends, in recorded time.' },
    followFirstBreaks: {
      type: 'boolean',
      label: 'Follow first breaks',
      description: 'Moves the mute of each trace by as much as its first break is later than usual at its offset.',
      default: true,
    },
    taper: TAPER,
  },
  fault({ times }, { live, offset, time }) {
    const edgeAt = timesOf(times);
    return live.some((trace) => edgeAt(offset[trace]) < 1000 * endTime(time)) ? undefined : ['times', ALL_MUTED];
  },
  create({ times, followFirstBreaks, taper }, { survey, arrivals }) {
    const { time, offset } = survey;
    const [edgeAt, lateAt] = [timesOf(times), latenessOf(survey, followFirstBreaks ? arrivals : undefined)];
    return ({ traces, block, live }) =>
      traces.forEach((trace, row) => {
        const edge = edgeAt(offset[trace]) / 1000 + lateAt(trace);
        keepBetween(block, row, time, edge, Infinity, taper / 1000);
        live.first[row] = Math.max(live.first[row], sampleFrom(time, edge));
      });
  },
});
