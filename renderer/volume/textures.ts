import { Data3DTexture, DataTexture, LinearFilter, RedFormat, type Texture } from 'three';
import type { PrestackVolume } from '../../core/views/volume.ts';
import { PALETTE_SIZE, paletteOf } from '../seismic/colour-maps.ts';
import type { Display } from '../seismic/display.ts';
import { displayScale, enhance } from '../seismic/enhance.ts';

export interface VolumeTextures {
  /** Amplitudes as displayed, from 0 (trough) to 1 (peak); time varies fastest, then offset. */
  readonly amplitudes: Texture;
  /** 1 for each offset and midpoint that has a trace. */
  readonly recorded: Texture;
  readonly palette: Texture;
}

export function createTextures(volume: PrestackVolume, display: Display): VolumeTextures {
  const { midpoints, offsets, time, traces } = volume;
  const { samples } = enhance(volume, display);
  const scale = 127.5 * displayScale(volume, display);
  const shades = new Uint8ClampedArray(samples.length);
  for (let k = 0; k < samples.length; k++) shades[k] = 127.5 + scale * samples[k];
  const amplitudes = new Data3DTexture(new Uint8Array(shades.buffer), time.samples, offsets.count, midpoints.count);
  Object.assign(amplitudes, { format: RedFormat, minFilter: LinearFilter, magFilter: LinearFilter });
  const present = Uint8Array.from(traces, (trace) => (trace < 0 ? 0 : 255));
  const textures = {
    amplitudes,
    recorded: new DataTexture(present, offsets.count, midpoints.count, RedFormat),
    palette: new DataTexture(new Uint8Array(paletteOf(display.colourMap).buffer), PALETTE_SIZE, 1),
  };
  for (const texture of Object.values(textures)) texture.needsUpdate = true;
  return textures;
}
