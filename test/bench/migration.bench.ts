import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import asc from 'assemblyscript/asc';
import { indexRange } from '../../core/base/arrays.ts';
import { spans } from '../../core/base/job.ts';
import { clamp, dot } from '../../core/base/numbers.ts';
import { shapeWavelet } from '../../core/imaging/migration/kirchhoff.ts';
import { imageHyperbolas, migrate } from '../../core/imaging/migration/migrate.ts';
import { migrationParameters } from '../../core/imaging/migration/parameters.ts';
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
import { buildModel, type SurveyDesign } from '../../core/modelling/model.ts';
import { presetDesign } from '../../core/modelling/presets.ts';
import { writeSurvey } from '../../core/modelling/write-survey.ts';
import { periodOf } from '../../core/moveout/pick-velocities.ts';
import { openSurvey } from '../../core/survey/import/open-survey.ts';
import type { Stations } from '../../core/survey/survey.ts';
import { readSource, surveySource } from '../../core/survey/traces/trace-source.ts';
import { cpuSeconds, inFolder, printTable } from './measure.ts';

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
    const spreading = (apex: number, velocity: number) =>
      summation.areal ? 2 / (Math.PI * velocity ** 2) : Math.sqrt((2 * apex) / Math.PI) / velocity;
    rowOf(gains, row).set(times.map((apex, k) => scale * spreading(apex, velocities[k])));
  });
  return { slownesses, gains };
}

/** The direct sum for a 3D survey, or a straight line along x. */
function migrateDirectly(kernel, migration: Migration, places: Place[], antiAlias: boolean) {
  const { source, time, mapping, summation } = migration;
  const { stations, midpointAlong, midpointAcross } = source.survey;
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
        const legOf = (row: number, { x, y }: Stations, station: number) => {
          const [leg, slowness] = [rowPointer(legs, row), rowPointer(slownesses, column)];
          if (filled[row]) return leg;
          const distance = summation.areal
            ? Math.hypot(x[station] - place.x, y[station] - place.y)
            : x[station] - place.x;
          kernel.fillLeg(leg, stride, verticalsAt, slowness, distance, summation.traceSpacing);
          filled[row] = 1;
          return leg;
        };
        filled.fill(0);
        const [out, weights] = [rowPointer(image, column), rowPointer(gains, column)];
        for (let row = 0; row < count; row++) {
          const trace = traces[row];
          const across = summation.areal ? midpointAcross[trace] - place.across : 0;
          const distance = Math.sqrt((midpointAlong[trace] - place.along) ** 2 + across ** 2);
          const rise = clamp((1 - distance / mapping.aperture) / mapping.taper, 0, 1);
          if (rise === 0) continue;
          const [from, to] = [stations.source.ofTrace[trace], stations.receiver.ofTrace[trace]];
          const down = legOf(from, stations.source, from);
          const up = legOf(stations.source.count + to, stations.receiver, to);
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
  shapeWavelet(image, time.interval, summation.areal);
  return packBlock(image);
}

/** A 3D image is cut to this many CSPs a side, in its middle, since the direct sum would take an hour for all. */
const SIDE = 12;

function compare(kernel, design: SurveyDesign) {
  return inFolder((folder) =>
    runJob({ pool: inlinePool }, async (job) => {
      const path = join(folder, 'survey.sgy');
      const model = buildModel({ ...design, statics: 0, signalToNoise: 4 });
      await writeSurvey(job, model, path);
      const { survey } = await openSurvey(job, [path]);
      const source = surveySource(survey);
      const { dipLimit, merging } = migrationParameters.parse({});
      const velocity = [{ x: 0, y: 0, ...rmsVelocities(model.earth, 0, 0) }];
      const migration = planMigration(source, velocity, { dipLimit });
      const merge = { tolerance: (merging / 100) * periodOf(source), velocity };
      const whole = imageGrid(source);
      const middle = { firstColumn: (whole.columns - SIDE) >> 1, firstRow: (whole.rows - SIDE) >> 1 };
      const grid = whole.rows > 1 ? { ...whole, ...middle, columns: SIDE, rows: SIDE } : whole;
      const places = placesOf(survey, grid, indexRange(0, grid.columns * grid.rows));
      const byOffset = async (plan: Migration) => readSectionTraces((await migrate(job, plan, grid)).image);
      const methods = {
        'Equivalent offset': () => byOffset({ ...migration, merge }),
        ...(whole.rows > 1 && { 'Equivalent offset, --merging 0': () => byOffset(migration) }),
        'Direct Kirchhoff': () => withHeap(() => migrateDirectly(kernel, migration, places, true)),
        'Direct Kirchhoff, not anti-aliased': () => withHeap(() => migrateDirectly(kernel, migration, places, false)),
      };
      // Warms the compiler.
      await methods['Equivalent offset']();
      const rows = [];
      let first;
      for (const [name, method] of Object.entries(methods)) {
        const { result: image, seconds } = await cpuSeconds(method);
        first ??= { image, seconds };
        const likeness = dot(image, first.image) / Math.sqrt(dot(image, image) * dot(first.image, first.image));
        rows.push([name, seconds, seconds / first.seconds, likeness.toFixed(4)]);
      }
      printTable(
        `Prestack time migration: ${survey.traceCount} traces of ${survey.time.samples} samples to ${places.length} ` +
          `image traces, aperture ${migration.mapping.aperture} m, one thread`,
        ['Method', 'Processor seconds', 'Ratio', 'Correlation with the first image'],
        rows,
      );
    }),
  );
}

export async function run(): Promise<void> {
  const kernel = await compileDirectSum();
  const layout = splitSpread({ shots: 120, channels: 96, shotStep: 1 });
  await compare(kernel, { ...presetDesign('line', { samples: 1001 }), layout });
  await compare(kernel, presetDesign('3d', { shots: 70, channels: 144, samples: 1000 }));
  await compare(kernel, presetDesign('3d', { shots: 175, channels: 576, samples: 1000 }));
}
