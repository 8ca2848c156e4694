import { expect, it } from 'vitest';
import { fitField } from '../../../core/imaging/migration/fit-field.ts';
import { compressionalVelocity } from '../../../core/mapping/time-relations.ts';
import { convertedVelocity, gammaFor } from '../../../core/moveout/converted-waves.ts';
import { count } from '../scenes.ts';

it('a field follows a weak ridge at the end of the line, round the corner where the velocity starts to rise', () => {
  const truth = (site: number, time: number) => 1700 + 900 * Math.max(0, time - 1.2 + 0.15 * site);
  const time = { start: 0, interval: 0.01, samples: 201 };
  const velocities = count(80).map((trial) => 1400 * 1.01 ** trial);
  const panels = [0.3, 0.9, 0.9].map((semblance, site) => {
    const ridge = (velocity: number, k: number) =>
      semblance * Math.exp(-((Math.log(velocity / truth(site, 0.01 * k)) / 0.03) ** 2));
    const cross = Float32Array.from(velocities.flatMap((velocity) => count(201).map((k) => ridge(velocity, k))));
    return { time, velocities, window: 0.05, gathers: 3, cross, ideal: cross.map(() => 1), pairs: cross.map(() => 90) };
  });
  const times = count(21).map((knot) => 0.1 * knot);
  const start = count(3).map((site) => ({ x: 600 * site, y: 0, times, velocities: times.map((at) => truth(2, at)) }));
  expect(start[0].velocities[12] / truth(0, 1.2)).toBeGreaterThan(1.15);
  fitField(start, panels, 600).forEach((fitted, site) =>
    times.forEach((at, knot) => expect(Math.abs(fitted.velocities[knot] / truth(site, at) - 1)).toBeLessThan(0.04)),
  );
});

it('converted waves have stacking velocities that lead back to the P velocities and Vp/Vs', () => {
  const field = [{ x: 0, y: 0, times: [0.5, 1], velocities: [2000, 3000], gammas: [4, 2.25] }];
  const stacking = convertedVelocity(field);
  expect(stacking[0]).toMatchObject({ times: [1.25, 1.625], velocities: [1000, 2000] });
  expect(convertedVelocity(stacking)).toEqual(stacking);
  for (const either of [field, stacking]) expect(compressionalVelocity(either, 2)).toEqual(field);
  expect(gammaFor(field[0], 1.625, 2000)).toBeCloseTo(2.25, 3);
});
