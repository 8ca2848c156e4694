import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { createRandom } from '../../core/base/random.ts';
import { staticErrors } from '../../core/modelling/static-errors.ts';
import { replacementVelocityFrom } from '../../core/near-surface/datum/replacement-velocity.ts';
import { verdictFrom } from '../../core/statics/verdict/whole-verdict.ts';
import type { Check, Solution } from '../../core/statics/solution.ts';
import { noCorrections, traceStatic, withPart } from '../../core/survey/corrections.ts';
import { openSurvey } from '../../core/survey/import/open-survey.ts';
import { bySide } from '../../core/survey/survey.ts';
import { fitNearSurface } from '../../core/workbench/solving/near-surface-fit.ts';
import { checkElevations, checkGround } from '../../core/statics/verdict/near-surface-verdict.ts';
import { rawLine, truePicks } from '../near-surface/support.ts';
import { eomapJson } from '../support/command.ts';
import { inline, temporaryFolder } from '../support/job.ts';

const folder = temporaryFolder();
const made = await rawLine(folder, { mistimedShots: [{ station: 9, late: 0.05 }] });
const { opened, survey } = made;
const order = { opened, picks: truePicks(made), start: noCorrections(survey) };
const fit = await inline((job) => fitNearSurface(job, order, {}));
const doubtsIn = (checks: readonly Check[]) =>
  checks.flatMap(({ subject, level, note }) => (level === 'doubtful' ? [`${subject}: ${note}`] : [])).join(' ');

describe('the ground', () => {
  const model = fit.nearSurface!;
  const doubts = (changes: Partial<typeof fit>, of = opened, picks = order.picks) =>
    doubtsIn(checkGround(of, picks, { ...fit, ...changes }));

  test('of a sound line is good', () => expect(fit.verdict).toMatchObject({ level: 'good' }));

  test.each([
    [{ parameters: { weatheringVelocity: 105 } }, /^model: .*105 m\/s is too slow/],
    [{ parameters: { weatheringVelocity: 0.9 * model.replacementVelocity } }, /^model: .*too near the replacement/],
    [{ nearSurface: { ...model, misfit: 0.0075 } }, /^model: .*misses the picks by 7.5 ms/],
    [
      { nearSurface: { ...model, modelled: model.modelled.map((time, k) => time + 0.02 * (k % 2)) } },
      /^picks: Only (49|50)%/,
    ],
    [{ nearSurface: undefined, corrections: withPart(fit.corrections, 'refraction') }, /^picks: .*could not be fitted/],
  ])('is doubted (%#)', (changes, doubt) => expect(doubts(changes)).toMatch(doubt));

  test('is doubted on a long line with no elevations, but not on a short one', () => {
    const [short, long] = [0.05, 5].map((stretch) => {
      const stations = bySide((side) => {
        const { z, along } = survey.stations[side];
        const depth = opened.details[side].depth;
        return { ...survey.stations[side], z: z.map((_, k) => -depth[k]), along: along.map((x) => stretch * x) };
      });
      return doubts({}, { ...opened, survey: { ...survey, stations } });
    });
    expect([short, long]).toEqual(['', expect.stringMatching(/^geometry: The survey has no elevations/)]);
  });

  test('is doubted where residual statics take back the datum statics', () => {
    const random = createRandom(3);
    const perStation = (value: () => number) => bySide((side) => survey.stations[side].x.map(value));
    const datum = perStation(() => 0.01 * random.normal());
    const [sound, inFeet] = [0, -0.7].map((share) => {
      const statics = bySide((side) => datum[side].map((value) => (1 + share) * value + 0.001 * random.normal()));
      const trust = bySide((side) => ({ uncertainty: datum[side].map(() => 0.001) }));
      return doubtsIn(
        checkElevations(survey, { corrections: { statics, parts: { datum } }, trust } as unknown as Solution),
      );
    });
    expect([sound, inFeet]).toEqual([
      '',
      expect.stringMatching(/ask for (6[7-9]|7[0-3])% less .* unit of the elevations/),
    ]);
  });
});

test('the whole is as good as its worst step, and near-surface statics are not said to be left as they were', () => {
  const check = (subject: Check['subject'], level: Check['level']): Check => ({
    subject,
    level,
    note: `It is ${level}.`,
  });
  const match = { before: 0.4, after: 0.4, error: 0.01, traces: 99, heldOut: true };
  const noGain = [check('residual', 'none'), check('stack', 'good')];
  const verdicts = [
    verdictFrom([check('model', 'doubtful'), check('residual', 'good'), check('stack', 'good')], {
      supported: true,
      match,
    }),
    verdictFrom([check('model', 'good'), ...noGain], { supported: false, match }, true),
    verdictFrom(noGain, { supported: false, match }),
  ];
  expect(verdicts.map(({ level, summary }) => [level, summary.includes('left as they were')])).toEqual([
    ['doubtful', false],
    ['good', false],
    ['none', true],
  ]);
});

test('the command gives each step a verdict, and counts the suspects that its table lists', async () => {
  const out = join(folder, 'total.csv');
  const { verdict, flagged } = await eomapJson('solve', made.path, '--method', 'eomap', '--flow', 'none', '--out', out);
  expect(verdict.checks.map(({ subject }) => subject)).toEqual(['geometry', 'picks', 'model', 'residual', 'stack']);
  expect(readFileSync(out, 'utf8')).toContain(verdict.summary.replaceAll(',', ''));
  const suspects = flagged.filter(({ flags }) => flags.some((flag) => flag !== 'low-fold'));
  expect(suspects.flatMap(({ flags }) => flags)).toContain('mistimed');
  expect(verdict.summary).toContain(` and ${suspects.length} of the `);
});

test('refraction statics that are asked for take the place of statics that the records have had', async () => {
  const applied = { ...order.start, statics: fit.corrections.parts!.datum! };
  const appliedStatics = Float32Array.from(made.onsets, (_, trace) => traceStatic(survey, applied, trace));
  const picks = { ...order.picks, times: order.picks.times.map((time, trace) => time + appliedStatics[trace]) };
  const corrected = { ...order, opened: { ...opened, appliedStatics }, picks };
  const { corrections, nearSurface } = await inline((job) => fitNearSurface(job, corrected, { refraction: true }));
  const total = bySide((side) => corrections.statics[side].map((value, k) => value + applied.statics[side][k]));
  expect(staticErrors(survey, total, made.truth.statics).trace).toBeLessThan(1);
  expect(nearSurface!.modelled[100]).toBeCloseTo(picks.times[100], 2);
});

test('picks on the edge of a mute give no model, and the guessed replacement velocity is doubted', async () => {
  const edge = Float32Array.from(survey.offset, (offset) => 0.16 + offset / 1900);
  const bytes = readFileSync(made.path);
  edge.forEach((time, trace) => {
    const first = 3600 + trace * (240 + 4 * survey.time.samples) + 240;
    bytes.fill(0, first, first + 4 * Math.min(survey.time.samples, Math.floor(time / survey.time.interval)));
  });
  writeFileSync(join(folder, 'muted.sgy'), bytes);
  const { nearSurface, steps, verdict } = await inline(async (job) => {
    const muted = await openSurvey(job, [join(folder, 'muted.sgy')]);
    return fitNearSurface(job, { ...order, opened: muted, picks: { ...order.picks, times: edge } }, {});
  });
  expect([nearSurface, steps![0].note]).toEqual([undefined, expect.stringContaining('edge of a mute')]);
  expect(doubtsIn(verdict!.checks!)).toMatch(/^model: .* a guess from reflections/);
});

test('the shallowest velocity replaces the ground only where the picks are coherent', () => {
  const field = [{ x: 0, y: 0, times: [0.3, 0.6, 0.9], velocities: [1500, 2400, 2700] }];
  expect([0.1, 0.5].map((coherence) => replacementVelocityFrom({ field, coherence }))).toEqual([2400, 1500]);
});
