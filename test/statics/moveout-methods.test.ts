import { describe, expect, test } from 'vitest';
import { indexRange } from '../../core/base/arrays.ts';
import { dot, mean, rms } from '../../core/base/numbers.ts';
import { staticErrors } from '../../core/modelling/static-errors.ts';
import { splitSpread } from '../../core/modelling/layouts.ts';
import { withHeap } from '../../core/kernels/heap.ts';
import { packBlock, rowOf } from '../../core/kernels/block.ts';
import { offsetSections } from '../../core/moveout/offset-sections.ts';
import { constantVelocity, type VelocityField } from '../../core/moveout/velocity-field.ts';
import type { StaticsParameters } from '../../core/statics/settings/parameters.ts';
import { previewReference } from '../../core/statics/references/preview.ts';
import { buildTile } from '../../core/statics/references/reference.ts';
import { planCmpPilot } from '../../core/statics/references/cmp-pilot.ts';
import { solveStatics } from '../../core/statics/solve-statics.ts';
import { traceStatic } from '../../core/survey/corrections.ts';
import { readSource, surveySource } from '../../core/survey/traces/trace-source.ts';
import { inline, temporaryFolder } from '../support/job.ts';
import { makeSurvey } from '../support/surveys.ts';

const folder = temporaryFolder();
type Made = Awaited<ReturnType<typeof makeSurvey>>;

async function solve({ survey, truth }: Made, parameters: StaticsParameters, velocity?: VelocityField) {
  const solution = await inline((job) => solveStatics(job, survey, parameters, { velocity }));
  return { ...solution, error: staticErrors(survey, solution.corrections.statics, truth.statics).trace };
}

// Uncorrected, statics of 16 ms leave an error of 13 ms per trace.
const line = await makeSurvey(folder, 'line');
const patch = await makeSurvey(folder, '3d');

describe('CMP pilots', () => {
  test.each(['stack-power', 'correlation'] as const)(
    '%s recovers statics, and picks velocities as it goes',
    async (method) => {
      const { error, velocity } = await solve(line, { method, passes: 9 });
      expect(error).toBeLessThan(2);
      expect(Math.abs(mean(velocity![0].velocities) / mean(line.velocity[0].velocities) - 1)).toBeLessThan(0.05);
    },
  );

  test("some of a tile's traces get the pilots that they get among all", () => {
    const { builder, source, tiles } = planCmpPilot(surveySource(line.survey), line.velocity);
    const pilotsOf = (wanted: Int32Array) => {
      const found = new Map<number, Float32Array>();
      buildTile({ builder, source, tile: { ...tiles[0], traces: wanted } }, (traces, _, pilots) =>
        traces.forEach((trace, row) => found.set(trace, rowOf(pilots, row).slice())),
      );
      return found;
    };
    const few = tiles[0].traces.filter((trace) => trace % 17 === 0);
    const [all, some] = [tiles[0].traces, few].map(pilotsOf);
    expect([all.size, [...some.keys()]]).toEqual([tiles[0].traces.length, [...few]]);
    expect([...some].filter(([trace, pilot]) => pilot.some((value, k) => value !== all.get(trace)![k]))).toEqual([]);
  });

  test('stack-power recovers statics in 3D', async () => {
    expect((await solve(patch, { method: 'stack-power', passes: 8 }, patch.velocity)).error).toBeLessThan(2);
  });

  test('stack-power recovers P-S statics, gathered by conversion point', async () => {
    const converted = await makeSurvey(folder, 'converted');
    // Uncorrected, the error is 19 ms. What stays is long wavelengths, since P-S moveout is not quite hyperbolic.
    expect((await solve(converted, { method: 'stack-power', wave: 'ps', passes: 6 })).error).toBeLessThan(6);
  });

  test('the residual moveout term makes up for a wrong velocity', async () => {
    const thesis = await makeSurvey(folder, 'two-reflector');
    const errorWith = async (terms: number) =>
      (await solve(thesis, { method: 'correlation', terms, passes: 6 }, constantVelocity(3000))).error;
    expect(await errorWith(4)).toBeLessThan(0.6 * (await errorWith(3)));
  });

  test('mixing bins ties odd and even receivers together', async () => {
    const receiver = Array.from({ length: 200 }, (_, station) => (station % 2 ? 0.004 : -0.004));
    const made = await makeSurvey(folder, 'flat', { statics: { source: 0, receiver } });
    const errorWith = async (pilotMix: number) =>
      (await solve(made, { method: 'stack-power', pilotMix, passes: 5 }, made.velocity)).error;
    expect(await errorWith(0)).toBeGreaterThan(3);
    expect(await errorWith(1)).toBeLessThan(0.5);
  });

  test('trim statics take up what is left, and leave the stations as they were', async () => {
    const made = await makeSurvey(folder, 'flat', { statics: 0.004 });
    // With the sources held at zero, their statics can only go into the trim.
    const parameters = { method: 'stack-power', holdSources: true, passes: 5 } as const;
    const plain = await solve(made, parameters, made.velocity);
    const trimmed = await solve(made, { ...parameters, maxTrim: 6 }, made.velocity);
    const spread = ({ corrections }: typeof plain) => {
      const misses = Array.from(
        made.survey.live,
        (trace) => traceStatic(made.survey, corrections, trace) - traceStatic(made.survey, made.truth, trace),
      );
      return Math.sqrt(rms(misses) ** 2 - mean(misses) ** 2);
    };
    expect(plain.corrections.trim).toBeUndefined();
    expect(trimmed.corrections.statics).toEqual(plain.corrections.statics);
    expect(Math.max(...trimmed.corrections.trim!.map(Math.abs))).toBeLessThan(0.00601);
    expect(spread(trimmed)).toBeLessThan(0.6 * spread(plain));
  });
});

describe('f-x prediction', () => {
  test('recovers the statics of a few stations that stand out', async () => {
    const spikes = (every: number) =>
      Array.from({ length: 200 }, (_, k) => (k % every === 5 ? 0.012 * Math.sign(Math.sin(k)) : 0));
    const layout = splitSpread({ shots: 60, channels: 24, spacing: 25, shotStep: 1 });
    const made = await makeSurvey(folder, 'line', { layout, statics: { source: spikes(13), receiver: spikes(17) } });
    const before = staticErrors(
      made.survey,
      { source: made.truth.statics.source.map(() => 0), receiver: made.truth.statics.receiver.map(() => 0) },
      made.truth.statics,
    ).trace;
    expect((await solve(made, { method: 'fx' })).error).toBeLessThan(0.35 * before);
  });

  test('sections hold one offset each, with room left for missing shots', async () => {
    const { survey } = await makeSurvey(folder, 'irregular');
    const { source, receiver } = survey.stations;
    const sections = offsetSections(survey, survey.live, 1000);
    expect(sections.flatMap((section) => [...section]).filter((trace) => trace >= 0).length).toBeGreaterThan(
      0.98 * survey.live.length,
    );
    expect(sections.some((section) => section.includes(-1))).toBe(true);
    for (const section of sections) {
      section.forEach((trace, place) => {
        if (trace < 0) return;
        for (const { along, ofTrace } of [source, receiver]) {
          expect(Math.abs(along[ofTrace[trace]] - along[ofTrace[section[0]]] - 50 * place)).toBeLessThan(9);
        }
      });
    }
  });

  test('filters EOMAP references, which still find the statics', async () => {
    const [plain, filtered] = [
      await solve(line, { method: 'eomap' }),
      await solve(line, { method: 'eomap', fxFilter: true }),
    ];
    expect(filtered.corrections.statics).not.toEqual(plain.corrections.statics);
    expect(filtered.error).toBeLessThan(Math.min(7, 1.25 * plain.error));
  });
});

describe('CRS', async () => {
  const made = await makeSurvey(folder, 'line', { shots: 24, channels: 40, samples: 201, statics: 0.006 });
  const atFullBand = { method: 'crs', firstHighCut: 1000, maxStatic: 10, passes: 3 } as const;

  test('recovers large statics by in ever wider bands', async () => {
    expect((await solve(line, { method: 'crs', passes: 4 })).error).toBeLessThan(3.5);
  });

  test('each way to iterate, to weigh and to search gives its own answer, and a good one', async () => {
    const variants: StaticsParameters[] = [
      {},
      { crsIteration: 'restack' },
      { crsIteration: 'shift' },
      { crsIteration: 'restack', normalisation: 'envelope' },
      { crsIteration: 'restack', coherenceWeights: false },
      { crsIteration: 'restack', crsSearch: 'optimised' },
    ];
    const errors = [];
    for (const variant of variants)
      errors.push((await solve(made, { ...atFullBand, ...variant }, made.velocity)).error);
    // Uncorrected, the error is 4.9 ms.
    expect(Math.max(...errors)).toBeLessThan(1.8);
    expect(new Set(errors).size).toBe(variants.length);
  });

  test('stations with too few contributions keep their statics', async () => {
    const { corrections } = await solve(made, { ...atFullBand, passes: 1, minContributions: 25 }, made.velocity);
    const { receiver } = corrections.statics;
    expect([receiver[0], receiver.at(-1)]).toEqual([0, 0]);
    expect(receiver[receiver.length >> 1]).not.toBe(0);
  });
});

test.each(['stack-power', 'fx', 'crs'] as const)('the %s reference lies where the data do', async (method) => {
  const { survey, velocity } = await makeSurvey(folder, 'line', { shots: 24, channels: 40, samples: 201, statics: 0 });
  const shot = indexRange(12 * 40, 40);
  const reference = await inline((job) => previewReference(job, survey, { method }, shot, { velocity }));
  const data = withHeap(() => packBlock(readSource(surveySource(survey), shot)));
  expect(dot(reference, data) / Math.sqrt(dot(reference, reference) * dot(data, data))).toBeGreaterThan(0.7);
});

test.each([{ method: 'fx' }, { method: 'crs' }, { method: 'eomap', fxFilter: true }] as const)(
  '3D is refused by %o, with the reason',
  (parameters) => expect(solve(patch, parameters)).rejects.toThrow(/is a 3D survey, and .* is for 2D lines: /),
);
