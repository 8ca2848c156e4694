import { balanceRoughly } from '../../signal/gain.ts';
import { measureRoll, rollFilter, UNUSUAL, type RollModel } from '../roll-filter.ts';
import { defineStep } from '../step.ts';

export const groundRoll = defineStep({
  name: 'ground-roll',
  title: 'Ground roll',
  summary: 'Turns down low frequencies wherever they are far stronger than usual. It works on aliased ground roll too.',
  fields: {
    highest: {
      type: 'number',
      label: 'Highest frequency',
      description: "The top of the reflections' band. Frequencies under about half of it may be turned down.",
      unit: 'Hz',
      minimum: 1,
      maximum: 1e5,
    },
    threshold: {
      type: 'number',
      label: 'Threshold',
      description: 'How many times its usual share of the energy a band may have.',
      minimum: 1,
      maximum: 1000,
      default: UNUSUAL,
    },
  },
  learning: {
    sample: 'survey',
    dependsOn: ({ highest }) => highest,
    observe({ block, traces }, { highest }, { offset, time }): RollModel {
      balanceRoughly(block);
      const offsets = Float64Array.from(traces, (trace) => offset[trace]);
      return measureRoll([block], offsets, time, highest).model;
    },
    fit: (models): RollModel | undefined => models[0],
  },
  undoesMutes: () => true,
  create({ threshold }, { survey, learnt }) {
    const suppress = learnt && rollFilter(learnt, survey.time, threshold);
    return ({ block }) => suppress?.(block);
  },
});
