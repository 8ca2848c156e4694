import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { dot, rms } from '../../core/base/numbers.ts';
import { planGathers } from '../../core/imaging/migration/gather-method.ts';
import { formGatherSection } from '../../core/imaging/migration/migrate.ts';
import { readSectionTraces } from '../../core/imaging/section.ts';
import { packBlock, rowOf } from '../../core/kernels/block.ts';
import { withHeap } from '../../core/kernels/heap.ts';
import { planMapping } from '../../core/mapping/plan.ts';
import { splitSpread, withTopography } from '../../core/modelling/layouts.ts';
import { staticErrors } from '../../core/modelling/static-errors.ts';
import { planCspFileReference } from '../../core/statics/references/csp-file.ts';
import { planEomapReference } from '../../core/statics/references/eomap.ts';
import { buildTile } from '../../core/statics/references/reference.ts';
import { solveStatics } from '../../core/statics/solve-statics.ts';
import { noCorrections } from '../../core/survey/corrections.ts';
import { inspectSurvey } from '../../core/survey/import/open-survey.ts';
import { readSource, surveySource } from '../../core/survey/traces/trace-source.ts';
import { inline, temporaryFolder } from '../support/job.ts';
import { makeSurvey } from '../support/surveys.ts';
import { writeSegy } from '../support/write-segy.ts';

const folder = temporaryFolder();

function referencesOf({ builder, source, tiles }) {
  const references = new Map<number, Float32Array>();
  for (const tile of tiles) {
    buildTile({ builder, source, tile }, (traces, _, block) => {
      traces.forEach((trace, row) => references.set(trace, rowOf(block, row).slice()));
    });
  }
  return references;
}

describe('the EOMAP reference', () => {
  it("is the sum of the traces that share a bin with a trace, but for its own stations', whatever the tiles", async () => {
    const { survey } = await makeSurvey(folder, 'line', { shots: 50, channels: 48, samples: 101, signalToNoise: 1 });
    const source = surveySource(survey);
    const [aperture, spacing, binSize] = [97, 40, 11.3];
    const mapping = planMapping(source, { relation: 'asymptotic', aperture, taper: 0, offsetBin: binSize });
    const plan = planEomapReference(source, mapping, spacing);
    expect(plan.tiles.length).toBeGreaterThan(1);
    const references = referencesOf(plan);
    expect(references.size).toBe(survey.traceCount);

    const data = withHeap(() => packBlock(readSource(source, survey.live)));
    const { source: from, receiver: to } = survey.stations;
    const binOf = (trace: number, csp: number) => {
      const distance = Math.abs(survey.midpointAlong[trace] - csp);
      return distance <= aperture ? Math.round(Math.hypot(distance, survey.offset[trace] / 2) / binSize) : NaN;
    };
    for (let trace = 0; trace < survey.traceCount; trace += 37) {
      const difference = Float64Array.from(references.get(trace)!);
      const nearest = Math.round(survey.midpointAlong[trace] / spacing);
      for (let csp = (nearest - 3) * spacing; csp <= (nearest + 3) * spacing; csp += spacing) {
        for (const other of survey.live) {
          if (from.ofTrace[other] === from.ofTrace[trace] || to.ofTrace[other] === to.ofTrace[trace]) continue;
          if (binOf(other, csp) === binOf(trace, csp))
            difference.forEach((_, k) => (difference[k] -= data[other * 101 + k]));
        }
      }
      expect(rms(difference)).toBeLessThan(1e-4 * rms(data));
    }
  });

  it('is empty for a single shot', async () => {
    const { survey } = await makeSurvey(folder, 'line', { shots: 3, channels: 24, samples: 101, signalToNoise: 1 });
    const corrections = noCorrections(survey);
    corrections.polarity.source.fill(0, 1);
    const source = surveySource(survey, corrections);
    const mapping = planMapping(source, { relation: 'asymptotic', aperture: 150, taper: 0.5 });
    const references = [...referencesOf(planEomapReference(source, mapping, 50)).values()];
    expect(references).toHaveLength(24);
    expect(references.every((samples) => rms(samples) === 0)).toBe(true);
  });

  it('from a file of CSP gathers is the adjoint of forming them', async () => {
    const { survey, velocity } = await makeSurvey(folder, 'line', { shots: 8, channels: 24, samples: 151 });
    const source = surveySource(survey);
    await inline(async (job) => {
      const input = { source, knownVelocity: velocity, velocityGiven: true };
      const { mapping, grid } = await planGathers(job, input, { wave: 'pp', aperture: 120, spacing: 50 });
      const samples = readSectionTraces(await formGatherSection(job, source, mapping, grid));
      const path = join(folder, 'gathers.sgy');
      await writeSegy(path, [], { time: mapping.time }, samples, {});
      const { survey: gathers } = await inspectSurvey(job, [path]);
      const data = withHeap(() => packBlock(readSource(source, survey.live)));
      let product = 0;
      for (const [trace, back] of referencesOf(planCspFileReference(source, gathers, mapping, grid))) {
        product += dot(back, data.subarray(trace * 151));
      }
      expect(product / dot(samples, samples)).toBeCloseTo(1, 4);
      expect(() => planCspFileReference(source, gathers, mapping, { ...grid, columns: 3 })).toThrow(
        /same survey and flags/,
      );
    });
  });
});

/** The error per trace that is left, as a share of that before the solve. */
async function errorLeft(made, parameters, velocity?) {
  const { survey, truth } = made;
  const { corrections } = await inline((job) => solveStatics(job, survey, parameters, { velocity }));
  const before = staticErrors(survey, noCorrections(survey).statics, truth.statics).trace;
  return staticErrors(survey, corrections.statics, truth.statics).trace / before;
}

describe('EOMAP recovers most of known statics', () => {
  it.each([
    ['two-reflector', {}],
    ['two-reflector', { relation: 'pre-asymptotic', scaling: 'quadratic' }],
    ['two-reflector', { relation: 'exact', scaling: 'traveltime' }],
    ['crooked', {}],
    ['3d', {}],
    ['converted', { wave: 'ps', gamma: 2 }],
  ])('on %s with %j', async (preset, parameters) => {
    expect(await errorLeft(await makeSurvey(folder, preset), { method: 'eomap', ...parameters })).toBeLessThan(0.4);
  });

  it('and keeps elevation out of them with the topographic relation', async () => {
    const layout = withTopography(splitSpread({ shots: 30, channels: 48 }), (x) => -30 + 30 * Math.sin(x / 70));
    const made = await makeSurvey(folder, 'flat', { layout });
    expect(await errorLeft(made, { method: 'eomap', datum: 0 }, made.velocity)).toBeLessThan(0.35);
    expect(await errorLeft(made, { method: 'eomap' }, made.velocity)).toBeGreaterThan(0.6);
  });
});

describe('de-migration recovers known statics', () => {
  it('with the true velocities', async () => {
    const made = await makeSurvey(folder, 'line');
    expect(await errorLeft(made, { method: 'demigration', passes: 4 }, made.velocity)).toBeLessThan(0.2);
  });

  it('with velocities of its own', async () => {
    expect(await errorLeft(await makeSurvey(folder, 'line'), { method: 'demigration', passes: 3 })).toBeLessThan(0.25);
  });
});
