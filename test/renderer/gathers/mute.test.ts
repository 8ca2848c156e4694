import { expect, it } from 'vitest';
import { muteAt, muteThrough } from '../../../renderer/gathers/mute.ts';

it('draws the mute through both handles, on either side of the source', () => {
  const mute = muteThrough({ offset: 1000, time: 0.6 }, { offset: 200, time: 0.2 });
  expect(mute).toEqual({ muteTime: 100, muteVelocity: 2000 });
  expect(muteAt(mute, -1000)).toBeCloseTo(0.6);
});

it('is level where it would rise with offset, or where all offsets are alike', () => {
  expect(muteThrough({ offset: 200, time: 0.3 }, { offset: 1000, time: 0 })).toEqual({ muteTime: 300 });
  expect(muteThrough({ offset: 200, time: 0.3 }, { offset: 200, time: 0 })).toEqual({ muteTime: 300 });
});
