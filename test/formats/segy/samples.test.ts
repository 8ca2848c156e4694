import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { viewOf } from '../../../core/formats/file-bytes.ts';
import { sampleDecoder, samplesKernel } from '../../../core/formats/segy/samples.ts';
import { allocate, copyToHeap, withHeap } from '../../../core/kernels/heap.ts';
import { plainDecode, plainFromIbm, plainToIbm } from '../../plain/samples.ts';

test('the plain IBM loop knows the textbook value', () => {
  expect(plainFromIbm(0xc276a000)).toBe(-118.625);
  expect(plainToIbm(-118.625)).toBe(0xc276a000);
});

test.each(['ibm', 'ieee', 'int32', 'int16'] as const)('any bytes decode as %s like the plain loop', async (format) => {
  const anyByte = fc.oneof(fc.integer({ min: 0, max: 255 }), fc.constantFrom(0, 0x7f, 0x80, 0xff));
  const cases = fc.tuple(fc.array(anyByte, { minLength: 170, maxLength: 170 }), fc.nat(37), fc.nat(3), fc.boolean());
  const property = fc.property(cases, ([bytes, count, start, little]) =>
    withHeap(() => {
      const input = copyToHeap(Uint8Array, bytes);
      const [output, expected] = [allocate(Float32Array, 48), new Float32Array(48)];
      const lost = plainDecode(expected.subarray(0, count), viewOf(input.subarray(start)), format, little);
      expect(sampleDecoder(output, input, format, little)(0, start, count)).toBe(lost);
      expect([...output]).toEqual([...expected]);
    }),
  );
  await fc.assert(property, { seed: 1, numRuns: 150 });
});

test('the encoders match plain conversion, and write nothing past the last sample', async () => {
  const normal = fc
    .float({ noNaN: true, noDefaultInfinity: true })
    .map((value) => (Math.abs(value) < 2 ** -126 ? 0 : value));
  const property = fc.property(fc.array(normal, { maxLength: 11 }), (values) =>
    withHeap(() => {
      const input = copyToHeap(Float32Array, [...values, 1, 1, 1]);
      const [ibm, ieee] = [0, 1].map(() => viewOf(allocate(Uint8Array, 64)));
      samplesKernel().encodeIbm(ibm.byteOffset, input.byteOffset, values.length);
      samplesKernel().encodeIeee(ieee.byteOffset, input.byteOffset, values.length);
      expect([...values, 0].map((_, k) => ibm.getUint32(4 * k))).toEqual([...values, 0].map(plainToIbm));
      expect([...values, 0].map((_, k) => ieee.getFloat32(4 * k))).toEqual([...values, 0]);
    }),
  );
  await fc.assert(property, { seed: 2 });
});
