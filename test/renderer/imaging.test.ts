import { expect, it } from 'vitest';
import type { Figure } from '../../core/imaging/figure.ts';
import { figureIn, quantityIn, wordsInFeet } from '../../renderer/imaging/feet.ts';
import { slicesInSight } from '../../renderer/imaging/places.ts';
import type { Run } from '../../renderer/imaging/settings.ts';

it('gives a figure in feet, with its times as they were', () => {
  const figure: Figure = {
    title: 'Semblance',
    caption: 'Around x = 3048 m, from 200 ms.',
    x: { label: 'Velocity (m/s)' },
    y: { label: 'Time (ms)', down: true },
    curves: [{ name: '610 m', x: [3048], y: [200] }],
    grid: { label: 'Depth (m)', xRange: [0, 3048], yRange: [0, 900], columns: [[30.48]] },
  };
  expect(figureIn('m', figure)).toBe(figure);
  expect(figureIn('ft', figure)).toEqual({
    title: 'Semblance',
    caption: 'Around x = 10000 ft, from 200 ms.',
    x: { label: 'Velocity (ft/s)' },
    y: figure.y,
    curves: [{ name: '2001 ft', x: [expect.closeTo(10_000)], y: [200] }],
    grid: {
      label: 'Depth (ft)',
      xRange: [0, expect.closeTo(10_000)],
      yRange: [0, 900],
      columns: [[expect.closeTo(100)]],
    },
  });
  expect(wordsInFeet('Between -30.48 and 61 m, at 3048 m/s and 0.1 m. Give it in metres.')).toBe(
    'Between -100 and 200 ft, at 10000 ft/s and 0.33 ft. Give it in feet.',
  );
  // A radius of 1 km is 3281 ft, which is a curvature of 0.3048 per 1000 ft.
  expect(quantityIn('ft', 'Curvature (per km)')).toEqual({ label: 'Curvature (per 1000 ft)', factor: 0.3048 });
});

it("cuts a volume and its gathers through the shared place, and names them by the survey's numbers", () => {
  const ofBins = (value: (column: number, row: number) => number) =>
    Int32Array.from({ length: 60 }, (_, bin) => value(bin % 10, Math.floor(bin / 10)));
  const numbers = { inline: ofBins((_, row) => 1001 + row), crossline: ofBins((column) => 240 - 2 * column) };
  const grid = { columns: 10, rows: 6, x: ofBins((column) => 10 * column), y: ofBins((_, row) => 20 * row), numbers };
  const sections = [
    { role: 'image', grid, slices: { inline: 6, crossline: 10 } },
    { role: 'gathers', grid, slices: { gather: 60 } },
  ] as unknown as Run['sections'];
  const sight = { section: 0, direction: 'inline', is3d: true, point: { x: 72, y: 38 } } as const;
  const { main, beside } = slicesInSight({ sections }, sight);
  expect(beside).toMatchObject({ index: 27, place: 7, count: 10 });
  expect([main.title, main.nameAt(main.place), beside!.nameAt(7)]).toEqual(['Inline', '1003', '1003:226']);
  expect(main.along).toEqual({ title: 'Crossline', first: 240, step: -2 });
  expect(slicesInSight({ sections }, { ...sight, point: main.pointAt!(3) }).beside?.index).toBe(37);
  expect(slicesInSight({ sections }, { ...sight, direction: 'crossline' })).toMatchObject({
    main: { kind: 'crossline', index: 7 },
    beside: { index: 27, place: 2, count: 6 },
  });
});
