import { roughly } from '../../base/wording.ts';
import { applyFilter, bandGain, designFilter } from '../../signal/filter.ts';
import { defineStep } from '../step.ts';

/** The filter reaches this many periods of each cut either way, which the slopes of `bandGain` need. */
const REACH_PERIODS = { low: 2, high: 5 };

export const bandPass = defineStep({
  name: 'band-pass',
  title: 'Band-pass',
  summary: 'Keeps the frequencies between two cuts, with zero phase.',
  fields: {
    lowCut: {
      type: 'number',
      label: 'Low cut',
      description: 'Where the gain has risen to a half; 0 keeps all below.',
      unit: 'Hz',
      minimum: 0,
      maximum: 1e5,
      default: 0,
    },
    highCut: {
      type: 'number',
      label: 'High cut',
      description: 'Where it has fallen to a half.',
      unit: 'Hz',
      minimum: 0.1,
      maximum: 1e5,
    },
  },
  fault({ lowCut, highCut }, { time }) {
    if (lowCut >= highCut) return ['lowCut', `give less than the high cut, ${highCut} Hz`];
    const nyquist = 0.5 / time.interval;
    return lowCut < nyquist ? undefined : ['lowCut', `give less than the Nyquist frequency, ${roughly(nyquist)} Hz`];
  },
  undoesMutes: () => true,
  create({ lowCut, highCut }, { survey: { time } }) {
    const reach = Math.max(lowCut > 0 ? REACH_PERIODS.low / lowCut : 0, REACH_PERIODS.high / highCut);
    const half = Math.min(time.samples, Math.ceil(reach / time.interval));
    const taps = designFilter((hertz) => bandGain(hertz, lowCut, highCut), time.interval, half);
    return ({ block }) => applyFilter(block, taps);
  },
});
