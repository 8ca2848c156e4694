import type { PredictionOptions } from '../../moveout/fx-prediction.ts';
import { requireSections } from '../../moveout/offset-sections.ts';
import type { PassPlanner, ReferenceMethod } from './method.ts';
import { collectReference } from '../references/reference-traces.ts';
import { planFxReference } from '../references/fx.ts';
import type { StaticsSettings } from '../settings/fields.ts';

const DEFAULTS = { fxLength: 4, fxWindow: 64 };

function predictionOptions({ fxLength, fxWindow }: StaticsSettings): PredictionOptions {
  return { length: fxLength ?? DEFAULTS.fxLength, window: fxWindow ?? DEFAULTS.fxWindow };
}

/**
 * F-x statics (Chan and Stewart, as Li 1999 describes them). It needs no velocity, and finds short wavelengths only.
 */
export const fxMethod: ReferenceMethod = {
  label: 'f-x prediction',
  hint: 'Predicts along common-offset sections.',
  defaults(_, survey) {
    requireSections(survey);
    return { ...DEFAULTS, passes: 6 };
  },
  // A filter predicts whatever lasts for a few of its lengths, and a section has a trace in about every fourth bin.
  reach: (settings, { bins }) => 12 * predictionOptions(settings).length * bins.columnSpacing,
  holdsOwnTrace: true,
  createPlanner:
    () =>
    ({ source, settings }) =>
      Promise.resolve({ plan: planFxReference(source, predictionOptions(settings)) }),
};

function filtered(planner: PassPlanner): PassPlanner {
  return async (input) => {
    const { job, source, settings } = input;
    if (!settings.fxFilter) return planner(input);
    const { plan, velocity } = await planner({ ...input, job: job.part(0, 0.2) });
    const model = await collectReference(job.part(0.2, 1), plan, source.traces);
    return { plan: planFxReference(source, predictionOptions(settings), model), velocity };
  };
}

/** The same method, whose references go through f-x prediction when `fxFilter` is set (Li 1999, 5.4.4). */
export function withFxFilter(method: ReferenceMethod): ReferenceMethod {
  return {
    ...method,
    defaults(general, survey) {
      if (general.fxFilter) requireSections(survey);
      return { ...method.defaults(general, survey), fxFilter: false, ...DEFAULTS };
    },
    createPlanner: () => filtered(method.createPlanner()),
  };
}
