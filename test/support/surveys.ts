import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { mean } from '../../core/base/numbers.ts';
import { rmsVelocities } from '../../core/modelling/earth.ts';
import { firstArrivalTime } from '../../core/modelling/first-arrivals.ts';
import { buildModel, type SurveyDesign } from '../../core/modelling/model.ts';
import type { GroundOptions } from '../../core/modelling/near-surfaces.ts';
import { presetDesign, type PresetName, type PresetSize } from '../../core/modelling/presets.ts';
import { trueStations, truthFor } from '../../core/modelling/truth.ts';
import { writeSurvey } from '../../core/modelling/write-survey.ts';
import type { VelocityField } from '../../core/moveout/velocity-field.ts';
import { openSurvey } from '../../core/survey/import/open-survey.ts';
import { inline } from './job.ts';

const TINY = { shots: 30, channels: 48, samples: 251 };
const TINY_BY_NAME: Partial<Record<PresetName, Partial<PresetSize>>> = {
  'two-reflector': {},
  '3d': { shots: 48, channels: 64, samples: 251 },
  'raw-3d': { shots: 48, channels: 64, samples: 251 },
  converted: { ...TINY, samples: 376 },
  'vertical-array': { shots: 61, channels: 16, samples: 251 },
};

type Changes = Partial<SurveyDesign & PresetSize> & GroundOptions;

/** A preset at a size for tests, with any of its sizes or parts changed. */
export function tinyDesign(name: PresetName, changes: Changes = {}): SurveyDesign {
  return { ...presetDesign(name, { ...(TINY_BY_NAME[name] ?? TINY), ...changes }), ...changes };
}

/**
 * Writes a synthetic survey into `folder` and opens it. `truth` holds the corrections that undo its statics and
 * reversals, and `velocity` the rms P velocities under its middle. `ground` has each station's true place and layers,
 * and `onsets` the time of each trace's first arrival in a raw survey.
 */
export async function makeSurvey(folder: string, design: PresetName | SurveyDesign, changes: Changes = {}) {
  const model = buildModel(typeof design === 'string' ? tinyDesign(design, changes) : { ...design, ...changes });
  const path = join(folder, `survey-${randomUUID().slice(0, 8)}.sgy`);
  const opened = await inline(async (job) => {
    await writeSurvey(job, model, path);
    return openSurvey(job, [path]);
  });
  const { x, y } = model.layout.stations.source;
  const velocity: VelocityField = [{ x: 0, y: 0, ...rmsVelocities(model.earth, mean(x), mean(y)) }];
  const { survey } = opened;
  const onsets = Float64Array.from({ length: survey.traceCount }, (_, trace) => firstArrivalTime(model, trace));
  return {
    path,
    opened,
    survey,
    truth: truthFor(survey, model),
    ground: trueStations(survey, model),
    onsets,
    velocity,
    model,
  };
}
