import {
  interpolateInferno,
  interpolatePuOr,
  interpolateRdBu,
  interpolateRdGy,
  interpolateTurbo,
} from 'd3-scale-chromatic';

/** Each map takes 0 (the largest trough) to 1 (the largest peak), and gives `rgb(...)` or `#rrggbb`. */
export const COLOUR_MAPS = {
  grey: {
    label: 'Grey',
    colourAt: (share: number) =>
      `rgb(${Array(3)
        .fill(Math.round(255 * (1 - share)))
        .join()})`,
  },
  'red-blue': { label: 'Red, blue', colourAt: interpolateRdBu },
  'red-black': { label: 'Red, black', colourAt: interpolateRdGy },
  'purple-orange': { label: 'Purple, orange', colourAt: interpolatePuOr },
  heat: { label: 'Heat', colourAt: interpolateInferno },
  rainbow: { label: 'Rainbow', colourAt: interpolateTurbo },
} as const;

export type ColourMapName = keyof typeof COLOUR_MAPS;

export const PALETTE_SIZE = 256;

export function channelsOf(colour: string): number[] {
  if (colour.startsWith('#')) return [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
  return colour
    .match(/[\d.]+/g)!
    .slice(0, 3)
    .map(Number);
}

/** Colours from 0 to 1 as opaque pixels, in the byte order of `ImageData`. */
export function paletteFrom(channelsAt: (share: number) => number[]): Uint32Array {
  const bytes = new Uint8ClampedArray(4 * PALETTE_SIZE);
  for (let k = 0; k < PALETTE_SIZE; k++) bytes.set([...channelsAt(k / (PALETTE_SIZE - 1)), 255], 4 * k);
  return new Uint32Array(bytes.buffer);
}

const palettes = new Map<ColourMapName, Uint32Array>();

export function paletteOf(name: ColourMapName): Uint32Array {
  if (!palettes.has(name))
    palettes.set(
      name,
      paletteFrom((share) => channelsOf(COLOUR_MAPS[name].colourAt(share))),
    );
  return palettes.get(name)!;
}
