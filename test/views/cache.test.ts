import { expect, it, vi } from 'vitest';
import { CancelledError } from '../../core/base/errors.ts';
import { ResultCache } from '../../core/views/cache.ts';

const kilobyte = () => vi.fn(() => Promise.resolve({ samples: new Uint8Array(1000) }));

it('shares one run between callers that ask at once', async () => {
  const [cache, make] = [new ResultCache(5000), kilobyte()];
  const [first, second] = await Promise.all([cache.get(['a', 1], make), cache.get(['a', 1], make)]);
  expect(first).toBe(second);
  expect(make).toHaveBeenCalledTimes(1);
});

it('drops the least recently used result when the budget is passed', async () => {
  const cache = new ResultCache(2500);
  const makers = { a: kilobyte(), b: kilobyte(), c: kilobyte() };
  for (const key of ['a', 'b', 'a', 'c', 'a', 'b'] as const) await cache.get(key, makers[key]);
  expect([makers.a.mock.calls.length, makers.b.mock.calls.length]).toEqual([1, 2]);
});

it('does not keep a failure', async () => {
  const cache = new ResultCache(2500);
  await expect(cache.get('a', () => Promise.reject(new Error('disk')))).rejects.toThrow('disk');
  expect(await cache.get('a', () => Promise.resolve(7))).toBe(7);
});

it('runs again for a caller that waited on a cancelled run', async () => {
  const cache = new ResultCache(2500);
  const cancelled = cache.get('a', () => Promise.reject(new CancelledError()));
  const waiting = cache.get('a', () => Promise.resolve(7));
  await expect(cancelled).rejects.toThrow(CancelledError);
  expect(await waiting).toBe(7);
});
