import { expect, it } from 'vitest';
import { withLabels } from '../../renderer/controls/parameter-text.ts';
import { nearestOccupied } from '../../renderer/seismic/nearest.ts';
import { stationsNamed } from '../../renderer/statics/stations-named.ts';

it('takes an empty bin to the nearest with traces, and not to the next in order', () => {
  const bins = Array.from({ length: 30 }, (_, bin) => bin);
  const grid = {
    x: bins.map((bin) => bin % 10),
    y: bins.map((bin) => Math.floor(bin / 10)),
    occupied: Int32Array.of(8, 20, 25),
  };
  expect([19, 20, 15].map((bin) => nearestOccupied(grid, bin))).toEqual([8, 20, 25]);
});

it.each([
  ['R 5, R 6', { source: [], receiver: [4, 5] }],
  ['r5,2-3; S 1, 2', { source: [0, 1], receiver: [4, 1, 2] }],
  ['2, 3', { source: [1, 2], receiver: [] }],
  ['R 5, R 60', undefined],
])('finds the stations "%s"', (text, found) => {
  const stations = { source: { ids: ['1', '2', '3'] }, receiver: { ids: ['1', '2', '3', '4', '5', '6'] } };
  expect(stationsNamed(stations, text)).toEqual(found);
});

it("words the core's advice for the window", () => {
  expect(withLabels('Find them with "eomap solve". "--flow auto" designs one.', [])).toBe(
    'Find them with “Solve”. “Flow” set to auto designs one.',
  );
});
