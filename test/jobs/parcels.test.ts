import { readFileSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { serialize } from 'node:v8';
import { expect, test } from 'vitest';
import { sharedCopy } from '../../core/base/arrays.ts';
import { CHUNK_BYTES } from '../../core/base/diverted-writes.ts';
import { readParcel, writeParcel } from '../../core/jobs/slurm/parcels.ts';
import { applyChanges, changesTo, loadBuffer, storeBuffer } from '../../core/jobs/slurm/shared-memory.ts';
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

test('a parcel holds what structured cloning does, and each object once', () => {
  const path = join(folder, 'values');
  const table = Float32Array.from({ length: 1000 }, (_, k) => k);
  const odd = [undefined, null, -0, NaN, -Infinity, '', '-0', [], [0], new Set([1]), new Map([[2, { is: true }]])];
  const value = { odd, inputs: Array.from({ length: 50 }, () => ({ table })) };
  writeParcel(path, value);
  expect(readParcel(path)).toStrictEqual(structuredClone(value));
  expect(statSync(path).size).toBeLessThan(2 * table.byteLength);
  writeParcel(path, undefined);
  expect(readParcel(path)).toBeUndefined();
});

test('an array that is longer than one read comes back whole, and a parcel that is cut short is refused', () => {
  const path = join(folder, 'long');
  const long = new Uint8Array(CHUNK_BYTES + 5).fill(7, CHUNK_BYTES - 5);
  writeParcel(path, long);
  expect(Buffer.compare(readParcel(path), long)).toBe(0);
  truncateSync(path, statSync(path).size - 1);
  expect(() => readParcel(path)).toThrow(/cut short/);
});

test('the format is ours, so that it does not change with the engine', () => {
  const path = join(folder, 'format');
  writeParcel(path, { a: Int8Array.of(65) });
  expect(readFileSync(path, 'latin1').slice(23)).toBe('[["own","Int8Array",1],["object",[["a",[0]]]],["list",[[1]]]]A');
  writeFileSync(path, serialize({ version: 'as V8 writes it' }));
  expect(() => readParcel(path)).toThrow(/another version/);
});
