import { join } from 'node:path';
import { expect, test } from 'vitest';
import { sharedCopy } from '../../core/base/arrays.ts';
import {
  applyChanges,
  changesTo,
  loadBuffer,
  readParcel,
  storeBuffer,
  writeParcel,
} from '../../core/jobs/slurm/parcels.ts';
import { temporaryFolder } from '../support/job.ts';

const folder = temporaryFolder();

test('two batches that write to neighbouring entries of shared memory both reach the original', () => {
  const table = sharedCopy(
    Int8Array,
    Array.from({ length: 9000 }, (_, k) => k % 7),
  );
  const own = Float64Array.of(9, -0, NaN).subarray(1);
  const shared = new Map<SharedArrayBuffer, number>();
  writeParcel(join(folder, 'inputs'), { whole: table, tail: table.subarray(5000), own, gap: undefined }, shared);
  const [stored] = [...shared.keys()].map((buffer) => storeBuffer(folder, buffer));
  expect(shared.size).toBe(1);

  const changes = [0, 1].map((batch) => {
    const buffer = loadBuffer(stored);
    const inputs = readParcel<{ whole: Int8Array; tail: Int8Array }>(join(folder, 'inputs'), () => buffer);
    expect(inputs).toStrictEqual({ whole: table, tail: table.subarray(5000), own, gap: undefined });
    inputs.tail[batch] = 100 + batch;
    inputs.whole[0] = 50;
    return changesTo(stored, buffer);
  });
  const expected = Int8Array.from(table).with(0, 50).with(5000, 100).with(5001, 101);
  for (const change of changes) applyChanges(table.buffer as SharedArrayBuffer, change);
  expect([...table]).toEqual([...expected]);
  expect(storeBuffer(folder, table.buffer as SharedArrayBuffer).path).not.toBe(stored.path);
});
