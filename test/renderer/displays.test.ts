import { expect, it } from 'vitest';
import { interpolate } from '../../core/base/numbers.ts';
import { spectrumOf } from '../../renderer/gathers/spectrum.ts';
import { lineName } from '../../renderer/seismic/line-numbers.ts';
import { intervalsOf, simplified } from '../../renderer/velocity/picks.ts';

it('gives the spectrum of the times in sight, with each trace counting the same', () => {
  const time = { start: 0, interval: 0.002, samples: 1024 };
  const tone = (hertz: number, k: number) => Math.sin(2 * Math.PI * hertz * k * time.interval);
  const first = Array.from({ length: 1024 }, (_, k) => tone(k < 512 ? 31.25 : 125, k));
  const second = first.map((_, k) => 1000 * (tone(62.5, k) + tone(93.75, k)));
  const { hertz, decibels } = spectrumOf(
    { time, samples: Float32Array.from([...first, ...second]) },
    { down: [0, 1.022] },
  );
  const at = (frequency: number) => interpolate(hertz, decibels, frequency);
  expect(at(31.25)).toBeCloseTo(0, 1);
  expect(at(62.5)).toBeCloseTo(-3, 0);
  expect(at(125)).toBeLessThan(-40);
});

it('finds the knees of a sampled function, and the layers between them', () => {
  const [times, layers] = [
    [0.4, 1, 1.6],
    [1500, 2500, 4000],
  ];
  const picks = times.map((time, k) => ({
    time,
    velocity: Math.sqrt(
      layers.slice(0, k + 1).reduce((sum, velocity, j) => sum + velocity ** 2 * (times[j] - (times[j - 1] ?? 0)), 0) /
        time,
    ),
  }));
  expect(intervalsOf(picks).map(({ velocity }) => Math.round(velocity))).toEqual(layers);
  const sampled = Array.from({ length: 21 }, (_, k) => ({
    time: k / 10,
    velocity: interpolate([0.4, 1, 1.6], [1500, 2500, 2600], k / 10),
  }));
  expect(simplified(sampled).map(({ time }) => time)).toEqual([0, 0.4, 1, 1.6, 2]);
});

it('names lines as the survey does, though its inlines run along our columns and fall by twos', () => {
  const bins = Int32Array.from({ length: 12 }, (_, bin) => bin);
  const numbers = {
    inline: bins.map((bin) => 110 - 2 * (bin % 4)),
    crossline: bins.map((bin) => 501 + Math.floor(bin / 4)),
  };
  const names = (grid: Parameters<typeof lineName>[0]) => [
    lineName(grid, { kind: 'inline', index: 2 }),
    lineName(grid, { kind: 'crossline', index: 3 }),
  ];
  expect(names({ columns: 4, rows: 3, numbers })).toEqual(['crossline 503', 'inline 104']);
  expect(names({ columns: 4, rows: 3 })).toEqual(['inline 3', 'crossline 4']);
});
