import type { BufferGeometry, Material, Object3D } from 'three';

/** Frees the graphics memory of an object and all below it. Textures are shared, so their maker frees them. */
export function disposeTree(root: Object3D): void {
  root.removeFromParent();
  root.traverse((object) => {
    const part = object as { geometry?: BufferGeometry; material?: Material; dispose?: () => void };
    part.geometry?.dispose();
    part.material?.dispose();
    part.dispose?.();
  });
}
