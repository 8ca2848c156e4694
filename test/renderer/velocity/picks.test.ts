import { expect, it } from 'vitest';
import { addPick, movePick, withPicks } from '../../../renderer/velocity/picks.ts';

const picks = [0.4, 0.8, 1.2].map((time) => ({ time, velocity: 1500 + 1000 * time }));
const timesOf = (changed: typeof picks) => changed.map(({ time }) => time);

it('adds a pick in order of time, in place of one at the same time', () => {
  expect(timesOf(addPick(picks, { time: 0.6, velocity: 2000 }, 0.01))).toEqual([0.4, 0.6, 0.8, 1.2]);
  expect(timesOf(addPick(picks, { time: 0.805, velocity: 2000 }, 0.01))).toEqual([0.4, 0.805, 1.2]);
});

it('stops a dragged pick short of its neighbours', () => {
  expect(movePick(picks, 1, { time: 2, velocity: 3000 }, 0.1)[1]).toEqual({
    time: expect.closeTo(1.1),
    velocity: 3000,
  });
  expect(movePick(picks, 1, { time: 0, velocity: 3000 }, 0.1)[1].time).toBeCloseTo(0.5);
});

it("keeps a function's own place, and removes it with its last pick", () => {
  const field = withPicks([], -1, { x: 5, y: 6 }, picks);
  expect(withPicks(field, 0, { x: 9, y: 9 }, picks.slice(2))).toEqual([
    { x: 5, y: 6, times: [1.2], velocities: [2700] },
  ]);
  expect(withPicks(field, 0, { x: 9, y: 9 }, [])).toEqual([]);
});
