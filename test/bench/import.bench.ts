// Import against a plain read of the same file, the decoding kernels against plain loops, and gather selection.
import { closeSync, openSync, readSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { indexRange } from '../../core/base/arrays.ts';
import { spans } from '../../core/base/job.ts';
import { createRandom } from '../../core/base/random.ts';
import { viewOf } from '../../core/formats/file-bytes.ts';
import { sampleDecoder } from '../../core/formats/segy/samples.ts';
import { createSegy, writeTraces } from '../../core/formats/segy/write.ts';
import { runJob } from '../../core/jobs/run-job.ts';
import { allocate, withHeap } from '../../core/kernels/heap.ts';
import { gatherIndex } from '../../core/survey/gathers.ts';
import { openSurvey } from '../../core/survey/import/open-survey.ts';
import { plainDecode, plainToIbm } from '../plain/samples.ts';
import { bestOf, inFolder, printTable, timed } from './measure.ts';

const SAMPLES = 1000;
const [LINES, CHANNELS] = [10, 100];

/** An orthogonal 3D with a rolling patch. Only its headers matter here, so every trace has the same samples. */
export function writeGrid(path: string, shots: number, shuffled: boolean, samples = SAMPLES) {
  const order = indexRange(0, shots * LINES * CHANNELS);
  const random = createRandom(1);
  for (let k = order.length - 1; shuffled && k > 0; k--) {
    const other = random.integer(k + 1);
    [order[k], order[other]] = [order[other], order[k]];
  }
  const target = createSegy(path, { time: { samples, interval: 0.004, start: 0 } });
  const data = Float32Array.from({ length: samples }, (_, k) => Math.sin(k));
  for (const { first, count } of spans(order.length, 10_000)) {
    const column = (valueOf: (shot: number, channel: number) => number) =>
      Float64Array.from(order.subarray(first, first + count), (trace) =>
        valueOf(Math.floor(trace / (LINES * CHANNELS)), trace % (LINES * CHANNELS)),
      );
    writeTraces(
      target,
      first,
      { count, samples, stride: 0, data },
      {
        record: column((shot) => shot + 1),
        channel: column((_, channel) => channel + 1),
        sourceX: column((shot) => 2475 + 250 * Math.floor(shot / 50)),
        sourceY: column((shot) => 825 + 50 * (shot % 50)),
        receiverX: column((shot, channel) => 250 * Math.floor(shot / 50) + 50 * (channel % CHANNELS)),
        receiverY: column((shot, channel) => 200 * (Math.floor((shot % 50) / 4) + Math.floor(channel / CHANNELS))),
      },
    );
  }
}

function plainRead(path: string) {
  const [descriptor, buffer] = [openSync(path, 'r'), new Uint8Array(2 ** 20)];
  while (readSync(descriptor, buffer) > 0);
  closeSync(descriptor);
}

async function importRow(folder: string, shots: number, shuffled: boolean) {
  const path = join(folder, 'grid.sgy');
  writeGrid(path, shots, shuffled);
  const megabytes = statSync(path).size / 1e6;
  const read = await bestOf(3, () => plainRead(path));
  const row = await runJob({ threads: 2 }, async (job) => {
    const { survey } = await openSurvey(job, [path]);
    const seconds = await bestOf(2, () => openSurvey(job, [path]));
    const sorting = (await timed(() => gatherIndex(survey, 'cmp'))).seconds;
    return [
      String(survey.traceCount),
      shuffled ? 'shuffled' : 'by shot',
      megabytes,
      read,
      seconds,
      seconds / read,
      1000 * sorting,
    ];
  });
  rmSync(path);
  return row;
}

function decodingRow(format: 'ibm' | 'ieee' | 'int32' | 'int16') {
  const passes = 5000;
  const rate = (decode: () => void) => {
    const seconds = [0, 1, 2].map(() => {
      const start = performance.now();
      for (let pass = 0; pass < passes; pass++) decode();
      return (performance.now() - start) / 1000;
    });
    return (passes * SAMPLES) / Math.min(...seconds) / 1e6;
  };
  return withHeap(() => {
    const [input, output] = [allocate(Uint8Array, 4 * SAMPLES), allocate(Float32Array, SAMPLES)];
    const view = viewOf(input);
    for (let k = 0; k < SAMPLES; k++) view.setUint32(4 * k, plainToIbm(Math.sin(k)));
    const decode = sampleDecoder(output, input, format, false);
    const [kernel, plain] = [rate(() => decode(0, 0, SAMPLES)), rate(() => plainDecode(output, view, format, false))];
    return [format, kernel, plain, kernel / plain];
  });
}

export async function run(): Promise<void> {
  const rows = await inFolder(async (folder) => [
    await importRow(folder, 23, false),
    await importRow(folder, 500, false),
    await importRow(folder, 500, true),
  ]);
  printTable(
    `Import of a 3D survey with ${SAMPLES} samples per trace, from the file cache, on two running threads`,
    ['Traces', 'Order', 'MB', 'Plain read (s)', 'Import (s)', 'Ratio (target 2)', 'Sorting into CMPs (ms)'],
    rows,
  );
  printTable(
    'Sample decoding, in millions of samples per second',
    ['Format', 'Kernel', 'Plain loop', 'Ratio'],
    (['ibm', 'ieee', 'int32', 'int16'] as const).map(decodingRow),
  );
}
