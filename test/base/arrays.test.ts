import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { sharedFilter } from '../../core/base/arrays.ts';

test('sharedFilter keeps what filter does', () => {
  const same = fc.property(
    fc.int32Array({ maxLength: 200, size: 'max' }),
    fc.integer({ min: 1, max: 4 }),
    (items, step) => {
      const passes = (item) => item % step === 0;
      expect(sharedFilter(items, passes)).toEqual(items.filter(passes));
    },
  );
  return fc.assert(same, { seed: 1 });
});
