import {
  AmbientLight,
  DirectionalLight,
  Group,
  PerspectiveCamera,
  Ray,
  Scene,
  Vector2,
  Vector3,
  WebGLRenderer,
  type Matrix4,
} from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import type { Size } from '../controls/use-size.ts';
import { cubeToWorld, type Shape } from './space.ts';

/** Where the eye is and what it looks at. It outlives a stage, so that a rebuilt one shows the same view. */
export interface Viewpoint {
  readonly eye: Vector3;
  readonly target: Vector3;
}

/** A stacked cube has whole maps above it, so it is seen from farther off. */
export function homeViewpoint(stacked = false): Viewpoint {
  if (stacked) return { eye: new Vector3(2.6, 2.1, 5.2), target: new Vector3(0, 0.3, 0) };
  return { eye: new Vector3(2.15, 1.95, 4.3), target: new Vector3(0, 0.11, 0) };
}

/** Between the unit cube and CSS pixels. */
export interface Projection {
  toScreen(point: Vector3): Vector2;
  rayThrough(pixel: Vector2): Ray;
}

/** Called before each frame. While things move, frames are drafts; it answers whether a full one would be better. */
type Prepare = (draft: boolean) => boolean;

const FIELD_OF_VIEW = 28;
/** The width over height that the home viewpoint fills; a narrower canvas widens the view. */
const HOME_ASPECT = 1.25;
/** Milliseconds of stillness after which a draft frame is drawn again in full. */
const SETTLING_TIME = 180;

/** The renderer, camera and orbit controls. It draws a frame only when asked to. */
export class Stage implements Projection {
  /** Its children are placed in the unit cube. */
  readonly cube = new Group();
  readonly #controls: OrbitControls;
  readonly #renderer: WebGLRenderer;
  readonly #scene = new Scene();
  readonly #camera = new PerspectiveCamera(FIELD_OF_VIEW, 1, 0.05, 50);
  readonly #fromWorld: Matrix4;
  #size: Size = { width: 1, height: 1 };
  #prepare: Prepare = () => false;
  #frame = 0;
  #settling = 0;

  /** Throws where WebGL 2 cannot be had. */
  constructor(canvas: HTMLCanvasElement, viewpoint: Viewpoint, shape: Shape) {
    this.#renderer = new WebGLRenderer({ canvas, antialias: true, preserveDrawingBuffer: true });
    this.#renderer.localClippingEnabled = true;
    this.cube.matrixAutoUpdate = false;
    this.cube.matrix.copy(cubeToWorld(shape));
    this.#fromWorld = cubeToWorld(shape).invert();
    const light = new DirectionalLight('white', 1.3);
    light.position.set(1, 3, 2);
    this.#scene.add(this.cube, light, new AmbientLight('white', 2));
    this.#controls = new OrbitControls(this.#camera, canvas);
    Object.assign(this.#controls, { minDistance: 0.5, maxDistance: 15, zoomToCursor: true });
    this.lookFrom(viewpoint);
    this.#controls.addEventListener('change', () => {
      viewpoint.eye.copy(this.#camera.position);
      viewpoint.target.copy(this.#controls.target);
      this.redraw();
    });
  }

  lookFrom({ eye, target }: Viewpoint): void {
    this.#camera.position.copy(eye);
    this.#controls.target.copy(target);
    this.#controls.update();
  }

  resize(size: Size, pixelRatio: number, background: string): void {
    this.#size = size;
    this.#camera.aspect = size.width / size.height;
    this.#camera.zoom = Math.min(1, this.#camera.aspect / HOME_ASPECT);
    this.#camera.updateProjectionMatrix();
    this.#renderer.setPixelRatio(pixelRatio);
    this.#renderer.setSize(size.width, size.height);
    this.#renderer.setClearColor(background);
    this.redraw();
  }

  /** The eye, in the unit cube's coordinates. */
  get eye(): Vector3 {
    return this.#camera.position.clone().applyMatrix4(this.#fromWorld);
  }

  toScreen(point: Vector3): Vector2 {
    const { x, y } = point.clone().applyMatrix4(this.cube.matrix).project(this.#camera);
    return new Vector2(((1 + x) * this.#size.width) / 2, ((1 - y) * this.#size.height) / 2);
  }

  rayThrough({ x, y }: Vector2): Ray {
    const far = new Vector3((2 * x) / this.#size.width - 1, 1 - (2 * y) / this.#size.height, 0.5);
    return new Ray(this.eye).lookAt(far.unproject(this.#camera).applyMatrix4(this.#fromWorld));
  }

  redraw(prepare = this.#prepare): void {
    this.#prepare = prepare;
    clearTimeout(this.#settling);
    this.#frame ||= requestAnimationFrame(() => {
      this.#frame = 0;
      if (this.#draw(true)) this.#settling = window.setTimeout(() => this.#draw(false), SETTLING_TIME);
    });
  }

  dispose(): void {
    this.#controls.dispose();
    this.#renderer.dispose();
    // Browsers allow only a few contexts, and would keep this one until the canvas is collected.
    if (!this.#renderer.getContext().isContextLost()) this.#renderer.forceContextLoss();
    cancelAnimationFrame(this.#frame);
    clearTimeout(this.#settling);
  }

  #draw(draft: boolean): boolean {
    this.#camera.updateMatrixWorld();
    const improvable = this.#prepare(draft);
    this.#renderer.render(this.#scene, this.#camera);
    return improvable;
  }
}
