import { keepBetween, sampleFrom } from '../../signal/mute.ts';
import { timesOf } from '../flow.ts';
import { defineStep } from '../step.ts';
import { ALL_MUTED, TAPER } from './top-mute.ts';

export const innerMute = defineStep({
  name: 'inner-mute',
  title: 'Inner mute',
  summary: 'Zeroes the cone of ground roll and air waves, and all after it.',
  isMute: true,
  fields: {
    times: { type: 'curve', label: 'Times', description: 'Where the mute begins, in recorded time.' },
    taper: TAPER,
  },
  fault({ times }, { live, offset, time }) {
    const [edgeAt, first] = [timesOf(times), 1000 * (Math.max(0, time.start) + 2 * time.interval)];
    return live.some((trace) => edgeAt(offset[trace]) > first) ? undefined : ['times', ALL_MUTED];
  },
  create({ times, taper }, { survey: { time, offset } }) {
    const edgeAt = timesOf(times);
    return ({ traces, block, live }) =>
      traces.forEach((trace, row) => {
        const edge = edgeAt(offset[trace]) / 1000;
        keepBetween(block, row, time, -Infinity, edge, taper / 1000);
        live.end[row] = Math.min(live.end[row], sampleFrom(time, edge));
      });
  },
});
