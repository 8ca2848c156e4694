import { sineWindow } from '../../core/statics/references/planes/filter.ts';

interface Wave {
  phase: (line: number, across: number, sample: number) => number;
  real: number;
  imaginary: number;
}

/**
 * The plane-wave filter of one untapered patch and one window in time, by direct Fourier sums. `sizes` are those of
 * the padded transforms.
 */
export function plainPlaneFilter(cube: number[][][], sizes: [number, number]) {
  const samples = cube[0][0].length;
  const output = cube.map((line) => line.map((trace) => trace.map(() => 0)));
  const eachValue = (visit: (line: number, across: number, sample: number) => void) =>
    cube.forEach((traces, line) => traces.forEach((trace, across) => trace.forEach((_, k) => visit(line, across, k))));
  const count = sizes[0] * sizes[1];
  for (let frequency = 0.5; frequency < (3 * samples) / 8; frequency++) {
    const waves = Array.from({ length: count }, (_, index) => {
      const [a, b] = [Math.floor(index / sizes[1]) / sizes[0], (index % sizes[1]) / sizes[1]];
      const wave: Wave = {
        phase: (line, across, k) => 2 * Math.PI * (a * line + b * across + (frequency * k) / samples),
        real: 0,
        imaginary: 0,
      };
      eachValue((line, across, k) => {
        const value = cube[line][across][k] * sineWindow(k, samples);
        wave.real += value * Math.cos(wave.phase(line, across, k));
        wave.imaginary -= value * Math.sin(wave.phase(line, across, k));
      });
      return wave;
    });
    const total = waves.reduce((sum, wave) => sum + wave.real ** 2 + wave.imaginary ** 2, 0);
    for (const { phase, real, imaginary } of waves) {
      const weight = ((real ** 2 + imaginary ** 2) / total - 2 / count) / count;
      eachValue((line, across, k) => {
        const value = real * Math.cos(phase(line, across, k)) - imaginary * Math.sin(phase(line, across, k));
        output[line][across][k] += (2 / samples) * weight * value * sineWindow(k, samples);
      });
    }
  }
  return output;
}
