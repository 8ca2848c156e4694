import {
  BackSide,
  BoxGeometry,
  BufferGeometry,
  DoubleSide,
  Group,
  Mesh,
  ShaderMaterial,
  Vector3,
  type IUniform,
} from 'three';
import { channelsOf } from '../seismic/colour-maps.ts';
import type { Palette } from '../state/theme.ts';
import type { Scatterpoint } from './cheops.ts';
import { CLOUD_FRAGMENT, PLACE_VERTEX, SLICE_FRAGMENT } from './shaders.ts';
import { AXES, valueAt, type Axis, type Space, type Triple } from './space.ts';
import type { VolumeTextures } from './textures.ts';

/** Each slice's share of its axis; undefined when it is hidden. */
export type Slices = Triple<number | undefined>;

export interface AmplitudeLook {
  readonly slices: Slices;
  /** The slice under the pointer. */
  readonly active?: Axis;
  /** Of the translucent volume, from 0 (none) to 1. */
  readonly opacity: number;
  readonly scatterpoint?: Scatterpoint;
}

/** Samples along a ray per side of the cube, while things move and at rest. */
const DRAFT_STEPS = 20;
const FULL_STEPS = 160;
/** Absorption per side of the cube, at full opacity and full amplitude. */
const GREATEST_DENSITY = 120;

/** These shaders write to the screen directly, so their colours stay in sRGB. */
function screenColour(colour: string): Vector3 {
  return new Vector3(...channelsOf(colour)).divideScalar(255);
}

function uniformsOf(values: object): Record<string, IUniform> {
  return Object.fromEntries(Object.entries(values).map(([name, value]) => [name, { value }]));
}

function squareAcross(axis: Axis): BufferGeometry {
  const corners = [0, 1, 2, 3].map((k) =>
    new Vector3().setComponent((axis + 1) % 3, k & 1).setComponent((axis + 2) % 3, k >> 1),
  );
  return new BufferGeometry().setFromPoints(corners).setIndex([0, 1, 2, 2, 1, 3]);
}

/** The three slices and the translucent volume. Moving them changes only uniforms. */
export class AmplitudeObjects extends Group {
  readonly #slices: Mesh<BufferGeometry, ShaderMaterial>[];
  readonly #cloud: Mesh<BufferGeometry, ShaderMaterial>;
  readonly #textures: VolumeTextures;
  readonly #theme: Palette;

  constructor(space: Space, textures: VolumeTextures, theme: Palette) {
    super();
    this.#textures = textures;
    this.#theme = theme;
    this.#slices = AXES.map((axis) => {
      const uniforms = uniformsOf({
        ...textures,
        shift: new Vector3(),
        frame: new Vector3(),
        scatterpoint: new Vector3(),
        inPlane: new Vector3(1, 1, 1).setComponent(axis, 0),
        highlight: screenColour(theme.selection),
        corner: new Vector3(...space.map((cells) => valueAt(cells, 0))),
        sides: new Vector3(...space.map(({ count, step }) => count * step)),
      });
      const shaders = { vertexShader: PLACE_VERTEX, fragmentShader: SLICE_FRAGMENT };
      return Object.assign(
        new Mesh(squareAcross(axis), new ShaderMaterial({ ...shaders, uniforms, side: DoubleSide })),
        { frustumCulled: false },
      );
    });
    this.#cloud = new Mesh(
      new BoxGeometry().translate(0.5, 0.5, 0.5),
      new ShaderMaterial({
        vertexShader: PLACE_VERTEX,
        fragmentShader: CLOUD_FRAGMENT,
        uniforms: uniformsOf({
          ...textures,
          shift: new Vector3(),
          eye: new Vector3(),
          slices: new Vector3(),
          steps: 1,
          density: 0,
        }),
        side: BackSide,
        transparent: true,
        premultipliedAlpha: true,
        depthTest: false,
      }),
    );
    this.#cloud.renderOrder = -1;
    this.add(...this.#slices, this.#cloud);
  }

  update({ slices, active, opacity, scatterpoint }: AmplitudeLook, eye: Vector3, draft: boolean): void {
    for (const axis of AXES) {
      const { uniforms } = this.#slices[axis].material;
      this.#slices[axis].visible = slices[axis] !== undefined;
      uniforms.shift.value = new Vector3().setComponent(axis, slices[axis] ?? 0);
      uniforms.frame.value = screenColour(axis === active ? this.#theme.accent : this.#theme.muted);
      uniforms.scatterpoint.value = new Vector3(scatterpoint?.position, scatterpoint?.time, scatterpoint?.velocity);
    }
    const { uniforms } = this.#cloud.material;
    this.#cloud.visible = opacity > 0;
    uniforms.eye.value = eye;
    uniforms.slices.value = new Vector3(...slices.map((share) => share ?? -1));
    uniforms.steps.value = draft ? DRAFT_STEPS : FULL_STEPS;
    uniforms.density.value = GREATEST_DENSITY * opacity ** 2;
  }

  override dispose(): void {
    super.dispose();
    const { amplitudes, recorded, palette } = this.#textures;
    for (const texture of [amplitudes, recorded, palette]) texture.dispose();
  }
}
