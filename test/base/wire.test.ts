import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { sharedCopy } from '../../core/base/arrays.ts';
import { decodeMessage, encodeMessage, lengthPrefix, messageCollector } from '../../core/base/wire.ts';
import { serviceExchange } from '../../core/workbench/service/exchange.ts';

const seeded = { seed: 1, numRuns: 200 };

test('plain data comes through whole, with its typed arrays and the numbers that JSON lacks', async () => {
  const number = fc.double().map((value) => value + 0);
  const leaf = fc.oneof(
    number,
    fc.string({ unit: 'grapheme' }),
    fc.float32Array(),
    fc.float64Array(),
    fc.int8Array(),
    fc.constant(null),
  );
  const message = fc.record({ list: fc.array(leaf), nested: fc.record({ leaf }) });
  await fc.assert(
    fc.property(message, (sent) => {
      expect(decodeMessage(encodeMessage(sent))).toEqual(sent);
    }),
    seeded,
  );
});

test('a view of shared memory arrives as just its own values', () => {
  const part = sharedCopy(Int32Array, [1, 2, 3, 4]).subarray(1, 3);
  const received = decodeMessage(encodeMessage({ part, bytes: Buffer.from('ab') })) as { part: Int32Array };
  expect(received).toEqual({ part: Int32Array.of(2, 3), bytes: Uint8Array.of(97, 98) });
  expect(received.part.buffer).toBeInstanceOf(ArrayBuffer);
});

test('messages come out of a stream whole, however it is cut into chunks', async () => {
  const sent = fc.array(fc.record({ name: fc.string(), values: fc.float64Array() }));
  const property = fc.property(sent, fc.integer({ min: 1, max: 300 }), (messages, size) => {
    const stream = Buffer.concat(messages.map(encodeMessage).flatMap((bytes) => [lengthPrefix(bytes), bytes]));
    const received: unknown[] = [];
    const collect = messageCollector((bytes) => received.push(decodeMessage(bytes)));
    for (let at = 0; at < stream.length; at += size) collect(stream.subarray(at, at + size));
    expect(received).toEqual(messages);
  });
  await fc.assert(property, seeded);
});

test('a message is read from any place in a buffer, but not past its own end', () => {
  const sent = { values: Float64Array.of(1, 2) };
  const shifted = Uint8Array.of(0, ...encodeMessage(sent)).subarray(1);
  expect(decodeMessage(shifted)).toEqual(sent);
  expect(() => decodeMessage(encodeMessage(sent).subarray(0, -1))).toThrow('cut short');
});

test('the service answers any damaged request with one reply', async () => {
  const exchange = serviceExchange({ call: () => Promise.resolve(null as never), subscribe: () => () => undefined });
  const whole = encodeMessage({ call: 'saveImage', input: { png: Float32Array.of(1, 2) } });
  const place = fc.nat(whole.length - 1);
  const property = fc.asyncProperty(place, fc.nat(255), place, async (at, byte, cut) => {
    const replies: unknown[] = [];
    await exchange(whole.with(at, byte).slice(0, cut % 2 ? cut : undefined), (reply) =>
      replies.push(decodeMessage(reply)),
    );
    expect([[{ type: 'output', output: null }], [expect.objectContaining({ kind: 'input' })]]).toContainEqual(replies);
  });
  await fc.assert(property, seeded);
});
