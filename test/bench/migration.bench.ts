import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import asc from 'assemblyscript/asc';
import { indexRange } from '../../core/base/arrays.ts';
import { spans } from '../../core/base/job.ts';
import { clamp, dot } from '../../core/base/numbers.ts';
import { shapeWavelet } from '../../core/imaging/migration/kirchhoff.ts';
import { imageHyperbolas, migrate } from '../../core/imaging/migration/migrate.ts';
import { imageGrid, planMigration, type Migration } from '../../core/imaging/migration/plan.ts';
import { readSectionTraces } from '../../core/imaging/section.ts';
import { inlinePool } from '../../core/jobs/pool.ts';
import { runJob } from '../../core/jobs/run-job.ts';
import { allocateBlock, packBlock, rowOf, rowPointer } from '../../core/kernels/block.ts';
import { copyToHeap, memory, withHeap } from '../../core/kernels/heap.ts';
import { MAX_PAGES } from '../../core/kernels/memory-layout.ts';
import { placesOf, type Place } from '../../core/mapping/places.ts';
import { rmsVelocities } from '../../core/modelling/earth.ts';
import { splitSpread } from '../../core/modelling/layouts.ts';
import { buildModel } from '../../core/modelling/model.ts';
import { presetDesign } from '../../core/modelling/presets.ts';
import { writeSurvey } from '../../core/modelling/write-survey.ts';
import { openSurvey } from '../../core/survey/open-survey.ts';
import { readSource, surveySource } from '../../core/survey/trace-source.ts';
import { bestOf, inFolder, printTable } from './measure.ts';

const BATCH_TRACES = 768;

async function compileDirectSum() {
  const source = readFileSync(join(import.meta.dirname, 'direct-kirchhoff.as'), 'utf8');
  const { binary, error } = await asc.compileString(source, {
    optimizeLevel: 3,
    noAssert: true,
    runtime: 'stub',
    use: 'abort=',
    enable: ['simd', 'relaxed-simd', 'threads'],
    importMemory: true,
    sharedMemory: true,
    maximumMemory: MAX_PAGES,
  });
  if (error) throw error;
  return new WebAssembly.Instance(new WebAssembly.Module(binary), { env: { memory } }).exports;
}

/** A batch of traces with room for one more sample, as running sums if they are to be anti-aliased. */
function readBatch({ source }: Migration, traces: Int32Array, antiAlias: boolean) {
  const data = readSource(source, traces);
  const values = allocateBlock(data.count, data.samples + 2);
  for (let row = 0; row < data.count; row++) {
    const [trace, out] = [rowOf(data, row), rowOf(values, row)];
    if (!antiAlias) out.set(trace);
    else for (let k = 0; k < trace.length; k++) out[k + 1] = out[k] + trace[k];
  }
  return values;
}

/** The slownesses and gains of each image trace, in the units of the kernel. */
function columnsOf(migration: Migration, places: Place[]) {
  const { time, summation } = migration;
  const [slownesses, gains] = [0, 1].map(() => allocateBlock(places.length, time.samples));
  const hyperbolasAt = imageHyperbolas(migration);
  places.forEach((place, row) => {
    const { times, velocities } = hyperbolasAt(place);
    rowOf(slownesses, row).set(velocities.map((velocity) => 2 / (velocity * time.interval)));
    const scale = summation.traceShare / time.interval;
    rowOf(gains, row).set(times.map((apex, k) => (scale * Math.sqrt((2 * apex) / Math.PI)) / velocities[k]));
  });
  return { slownesses, gains };
}

/** The direct sum for a straight line along x. */
function migrateDirectly(kernel, migration: Migration, places: Place[], antiAlias: boolean) {
  const { source, time, mapping, summation } = migration;
  const { stations, midpointAlong } = source.survey;
  const image = allocateBlock(places.length, time.samples);
  const { stride } = image;
  const verticalsAt = copyToHeap(Float32Array, indexRange(0, stride)).byteOffset;
  const { slownesses, gains } = columnsOf(migration, places);
  const [last, full] = [1, 0.75].map((share) => Math.cos((share * mapping.dipLimit * Math.PI) / 180));
  const legs = allocateBlock(stations.source.count + stations.receiver.count, 2 * stride);
  const filled = new Uint8Array(legs.count);
  for (const { first, count } of spans(source.traces.length, BATCH_TRACES)) {
    withHeap(() => {
      const traces = source.traces.subarray(first, first + count);
      const values = readBatch(migration, traces, antiAlias);
      places.forEach((place, column) => {
        const legOf = (row: number, x: number) => {
          const [leg, slowness] = [rowPointer(legs, row), rowPointer(slownesses, column)];
          if (!filled[row]) kernel.fillLeg(leg, stride, verticalsAt, slowness, x - place.x, summation.traceSpacing);
          filled[row] = 1;
          return leg;
        };
        filled.fill(0);
        const [out, weights] = [rowPointer(image, column), rowPointer(gains, column)];
        for (let row = 0; row < count; row++) {
          const trace = traces[row];
          const rise = clamp(
            (1 - Math.abs(midpointAlong[trace] - place.along) / mapping.aperture) / mapping.taper,
            0,
            1,
          );
          if (rise === 0) continue;
          const [from, to] = [stations.source.ofTrace[trace], stations.receiver.ofTrace[trace]];
          const down = legOf(from, stations.source.x[from]);
          const up = legOf(stations.source.count + to, stations.receiver.x[to]);
          const [samples, gain] = [rowPointer(values, row), rise * rise * (3 - 2 * rise)];
          kernel.addTrace(
            out,
            stride,
            samples,
            time.samples,
            down,
            up,
            verticalsAt,
            weights,
            gain,
            last,
            full,
            antiAlias,
          );
        }
      });
    });
  }
  shapeWavelet(image, time.interval, false);
  return packBlock(image);
}

export async function run(): Promise<void> {
  const kernel = await compileDirectSum();
  await inFolder((folder) =>
    runJob({ pool: inlinePool }, async (job) => {
      const path = join(folder, 'line.sgy');
      const model = buildModel({
        ...presetDesign('line', { samples: 1001 }),
        layout: splitSpread({ shots: 120, channels: 96, shotStep: 1 }),
        statics: 0,
        signalToNoise: 4,
      });
      await writeSurvey(job, model, path);
      const { survey } = await openSurvey(job, [path]);
      const source = surveySource(survey);
      const migration = planMigration(source, [{ x: 0, y: 0, ...rmsVelocities(model.earth, 0, 0) }], { dipLimit: 70 });
      const grid = imageGrid(source);
      let image;
      const seconds = await bestOf(
        3,
        async () => (image = readSectionTraces((await migrate(job, migration, grid)).image)),
      );
      const rows = [['Equivalent offset, anti-aliased', seconds, 1, 1]];
      for (const antiAlias of [true, false]) {
        let direct;
        const taken = await bestOf(1, () => {
          direct = withHeap(() =>
            migrateDirectly(
              kernel,
              migration,
              placesOf(survey, grid, indexRange(0, grid.columns * grid.rows)),
              antiAlias,
            ),
          );
        });
        const likeness = dot(image, direct) / Math.sqrt(dot(image, image) * dot(direct, direct));
        rows.push([`Direct Kirchhoff, ${antiAlias ? '' : 'not '}anti-aliased`, taken, taken / seconds, likeness]);
      }
      printTable(
        `Prestack time migration: ${survey.traceCount} traces of ${survey.time.samples} samples to ${grid.columns} ` +
          `image traces, aperture ${migration.mapping.aperture} m, one thread`,
        ['Method', 'Seconds', 'Ratio', 'Correlation of the images'],
        rows,
      );
    }),
  );
}
