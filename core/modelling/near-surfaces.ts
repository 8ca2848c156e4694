// A ready-made near surface, for stations some tens of metres apart.
import { createRandom } from '../base/random.ts';
import type { Layout } from './layout.ts';
import type { SyntheticNearSurface, Ripple } from './near-surface.ts';

export interface GroundOptions {
  /** With 2, a layer of middling velocity lies between the weathering and the bedrock. 1 by default. */
  readonly refractors?: number;
  /** Velocity grows steadily with depth, down to the bedrock. */
  readonly graded?: boolean;
  /** A factor on the height of the hills; 0 makes the ground flat. */
  readonly relief?: number;
  /** Chooses other hills and weathering. */
  readonly groundSeed?: number;
}

const ELEVATION = 400;
const BEDROCK_VELOCITY = 2300;
/** Graded ground is many thin layers, each far thinner than a wavelength: m/s at the top, and metres to the bedrock. */
const GRADED = { top: 600, depth: 90, steps: 15 };
/** A ripple's amplitude grows with this power of its wavelength. */
const SMOOTHNESS = { hills: 0.9, layers: 0.4 };

/** Hills over weathering that is smooth over hundreds of metres, with detail down to a few stations. */
export function hillyGround({ stations }: Layout, options: GroundOptions = {}): SyntheticNearSurface {
  const { graded, refractors = 1, relief = 1, groundSeed = 1 } = options;
  const isLine = stations.receiver.y.every((y) => y === 0);
  const ripples = (stream: number, rms: number, longest: number, shortest: number, smoothness: number): Ripple[] => {
    const random = createRandom(groundSeed, stream);
    const count = Math.ceil((isLine ? 3 : 6) * Math.log2(longest / shortest));
    const lengths = Array.from(
      { length: count },
      (_, k) => longest * (shortest / longest) ** ((k + random.uniform()) / count),
    );
    const gain = (rms * Math.SQRT2) / Math.hypot(...lengths.map((length) => length ** smoothness));
    return lengths.map((length) => {
      const [wavenumber, azimuth] = [(2 * Math.PI) / length, isLine ? 0 : random.uniform(0, Math.PI)];
      const [kx, ky] = [wavenumber * Math.cos(azimuth), wavenumber * Math.sin(azimuth)];
      return { amplitude: gain * length ** smoothness, kx, ky, phase: random.uniform(0, 2 * Math.PI) };
    });
  };
  const weathering = { velocity: 800, thickness: 22, thicknessRipples: ripples(1, 0.3, 1600, 70, SMOOTHNESS.layers) };
  const between = {
    velocity: 1500,
    slownessRipples: ripples(2, 0.03, 4000, 2000, 0),
    thickness: 65,
    thicknessRipples: ripples(3, 0.15, 2400, 400, SMOOTHNESS.layers),
  };
  const fill = ripples(6, 0.25, 2400, 700, SMOOTHNESS.layers);
  const steps = Array.from({ length: GRADED.steps }, (_, k) => ({
    velocity: GRADED.top + ((BEDROCK_VELOCITY - GRADED.top) * k) / GRADED.steps,
    thickness: GRADED.depth / GRADED.steps,
    thicknessRipples: fill,
  }));
  return {
    elevation: ELEVATION,
    hills: ripples(4, 14 * relief, 3000, 200, SMOOTHNESS.hills),
    layers: graded ? steps : refractors > 1 ? [weathering, between] : [weathering],
    bedrock: { velocity: BEDROCK_VELOCITY, slownessRipples: ripples(5, 0.04, 5000, 2500, 0) },
    datum: ELEVATION,
    replacementVelocity: BEDROCK_VELOCITY,
  };
}
