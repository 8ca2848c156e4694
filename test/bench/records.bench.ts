// Import of shot records as SEG-D, against the same records as SEG-Y.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runJob } from '../../core/jobs/run-job.ts';
import { openSurvey } from '../../core/survey/import/open-survey.ts';
import { segdRecord } from '../support/segd.ts';
import { bestOf, inFolder, printTable } from './measure.ts';

const LAYOUT = { receiverSpacing: 25, shotPositions: '0, 25, ...', roll: '1' };

function segyRecord(channels: number, samples: Buffer) {
  const head = Buffer.alloc(3600).fill(0x40, 0, 3200);
  for (const [at, value] of Object.entries({ 3216: 4000, 3220: samples.length / 4, 3224: 5 }))
    head.writeUInt16BE(value, +at);
  const traces = Array.from({ length: channels }, (_, k) => {
    const header = Buffer.alloc(240);
    for (const [at, value] of Object.entries({ 10: 1, 14: k + 1, 114: samples.length / 4, 116: 4000 }))
      header.writeUInt16BE(value, +at);
    return [header, samples];
  });
  return Buffer.concat([head, ...traces.flat()]);
}

async function row(folder: string, files: number, channels: number, count: number) {
  const wave = Float32Array.from({ length: count }, (_, k) => 1000 * Math.sin(k / 5));
  const floats = Buffer.from(wave.slice().buffer).swap32();
  const integers = Buffer.alloc(3 * count);
  wave.forEach((value, k) => integers.writeIntBE(Math.round(value), 3 * k, 3));
  const segd = (format: string, samples: Buffer) =>
    segdRecord([{ count, traces: Array.from({ length: channels }, () => ({ samples })) }], { format, extensions: 2 });
  const kinds = {
    'a.sgy': segyRecord(channels, floats),
    'b.segd': segd('8058', floats),
    'c.segd': segd('8036', integers),
  };
  const seconds = [];
  for (const [name, bytes] of Object.entries(kinds)) {
    const records = join(folder, 'records');
    mkdirSync(records);
    for (let k = 0; k < files; k++) writeFileSync(join(records, `${k}${name}`), bytes);
    // A pool that is new each time remembers nothing of the files.
    seconds.push(await bestOf(2, () => runJob({ threads: 2 }, (job) => openSurvey(job, [records], LAYOUT))));
    rmSync(records, { recursive: true });
  }
  return [String(files), String(channels), String(count), ...seconds];
}

export async function run(): Promise<void> {
  printTable(
    'Import of a folder of shot records, from the file cache, on two threads',
    ['Files', 'Channels', 'Samples', 'SEG-Y (s)', 'SEG-D 8058 (s)', 'SEG-D 8036 (s)'],
    await inFolder(async (folder) => [await row(folder, 100, 1000, 2001), await row(folder, 10_000, 48, 251)]),
  );
}
