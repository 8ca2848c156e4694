import { expect, test } from 'vitest';
import { createRandom } from '../../core/base/random.ts';
import { staticErrors } from '../../core/modelling/static-errors.ts';
import { withDatumStatics } from '../../core/near-surface/datum/datum-statics.ts';
import { elevationParameters } from '../../core/near-surface/datum/parameters.ts';
import { noCorrections, partOf, withPart, type Corrections } from '../../core/survey/corrections.ts';
import { bySide } from '../../core/survey/survey.ts';
import { inline, temporaryFolder } from '../support/job.ts';
import { rawLine } from './support.ts';

const { opened, survey } = await rawLine(temporaryFolder(), { shots: 80, channels: 24, samples: 16 });
const none = noCorrections(survey);
const toDatum = (start: Corrections, given: object = {}) =>
  inline((job) =>
    withDatumStatics(job, opened, start, {
      ...elevationParameters.parse({ datum: 400, ...given }),
      replacementVelocity: 2000,
    }),
  );

const random = createRandom(5);
const hills = bySide((side) => survey.stations[side].z.map((z) => (400 - z) / 2000));
const others = bySide((side) => hills[side].map(() => 0.001 * random.normal()));
const whole = bySide((side) => hills[side].map((value, k) => value + others[side][k]));
const errorMs = ({ statics }: Corrections) => staticErrors(survey, statics, whole).trace;

test('elevation statics count once, whether or not a solve or field statics have taken up the hills', async () => {
  expect(errorMs({ ...none, statics: others })).toBeGreaterThan(6);
  for (const start of [{ ...none, statics: others }, { ...none, statics: whole }, withPart(none, 'field', whole)]) {
    const after = await toDatum(start);
    expect(errorMs(after)).toBeLessThan(0.5);
    expect(partOf(after, 'datum').receiver[7]).toBeCloseTo(hills.receiver[7], 9);
  }
});

test('a second datum takes the place of the first, even if a table gave only its elevations', async () => {
  const first = await toDatum({ ...none, statics: others }, { datum: undefined, floating: true, smoothing: 500 });
  const direct = await toDatum({ ...none, statics: others });
  const { statics, polarity, datum } = first;
  for (const start of [first, { statics, polarity, datum }]) {
    const after = await toDatum(start);
    after.statics.source.forEach((value, k) => expect(value).toBeCloseTo(direct.statics.source[k], 6));
  }
});
