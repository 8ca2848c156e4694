import Delaunator from 'delaunator';
import {
  BoxGeometry,
  BufferGeometry,
  Color,
  DoubleSide,
  Float32BufferAttribute,
  Group,
  InstancedMesh,
  Line,
  LineBasicMaterial,
  Matrix4,
  Mesh,
  MeshBasicMaterial,
  MeshLambertMaterial,
  Points,
  PointsMaterial,
  Vector3,
  type Object3D,
} from 'three';
import { extent, interpolate } from '../../core/base/numbers.ts';

import type { Palette } from '../state/theme.ts';
import type { ModelDisplay, StaticsDisplay, StationMark } from './station-marks.ts';

function line(from: Vector3, to: Vector3, colour: string): Line {
  return new Line(
    new BufferGeometry().setFromPoints([from, to]),
    new LineBasicMaterial({ color: colour, transparent: true, depthTest: false }),
  );
}

/** Sides of the cube. */
const WIDEST_BAR = 0.012;
const BAR_DEPTH = 0.02;
const LOWEST_BAR = 0.004;

function bars(marks: readonly StationMark[], level: number, colour: string): Object3D[] {
  const [first, last] = extent(marks.map(({ foot }) => foot.x));
  const width = Math.min(WIDEST_BAR, (0.9 * (last - first)) / marks.length || WIDEST_BAR);
  const mesh = new InstancedMesh(new BoxGeometry(), new MeshLambertMaterial(), marks.length);
  marks.forEach(({ foot, tip, colour }, k) => {
    const size = new Matrix4().makeScale(width, BAR_DEPTH, Math.max(LOWEST_BAR, foot.distanceTo(tip)));
    mesh.setMatrixAt(k, size.setPosition(foot.clone().lerp(tip, 0.5)));
    mesh.setColorAt(k, new Color(colour));
  });
  const [from, to] = [Math.min(0, first), Math.max(1, last)].map((x) => new Vector3(x, 0, level));
  return [mesh, line(from, to, colour)];
}

/** Beyond this many stations, their dots would hide the surface. */
const MOST_DOTS = 1500;

function sheetThrough(points: readonly Vector3[]): BufferGeometry {
  const { triangles } = Delaunator.from(
    [...points],
    ({ x }) => x,
    ({ y }) => y,
  );
  return new BufferGeometry().setFromPoints([...points]).setIndex(Array.from(triangles));
}

function surface(marks: readonly StationMark[]): Object3D[] {
  const tips = marks.map(({ tip }) => tip);
  const colours = new Float32BufferAttribute(
    marks.flatMap(({ colour }) => new Color(colour).toArray()),
    3,
  );
  const sheet = sheetThrough(tips).setAttribute('color', colours);
  const triangles = sheet.index!.array;
  const behindDots = { polygonOffset: true, polygonOffsetFactor: 2, polygonOffsetUnits: 2 };
  const parts: Object3D[] = [
    new Mesh(sheet, new MeshBasicMaterial({ vertexColors: true, side: DoubleSide, ...behindDots })),
  ];
  // Stations in a single row span no surface, so their dots carry the colour.
  const dots = triangles.length === 0 ? { vertexColors: true, size: 6 } : { color: '#202020', size: 2 };
  if (marks.length <= MOST_DOTS || triangles.length === 0) {
    const places = new BufferGeometry().setFromPoints(tips).setAttribute('color', colours);
    parts.push(new Points(places, new PointsMaterial({ ...dots, sizeAttenuation: false })));
  }
  return parts;
}

/** Bars along a 2D line, or surfaces through the stations of a 3D survey. */
export function buildStatics({ marks, levels, mapped, lineAt }: StaticsDisplay, theme: Palette): Group {
  const parts = (['source', 'receiver'] as const).flatMap((side) => [
    ...(mapped ? surface(marks[side]) : bars(marks[side], levels[side], theme[side])),
    ...(lineAt === undefined
      ? []
      : [line(new Vector3(0, lineAt, levels[side]), new Vector3(1, lineAt, levels[side]), theme.accent)]),
  ]);
  return new Group().add(...parts);
}

/** Each sheet is lighter where it is higher. The surface lets those under it show through. */
export function buildModel({ sheets }: ModelDisplay): Group {
  const meshes = sheets.map(({ points, colour, colours }, k) => {
    const [highest, lowest] = extent(points.map(({ z }) => z));
    const shades = points.flatMap(({ z }, at) =>
      colours
        ? new Color(colours[at]).toArray()
        : new Color(colour)
            .multiplyScalar(highest < lowest ? interpolate([highest, lowest], [1.5, 0.1], z) : 0.7)
            .toArray(),
    );
    const transparent = k === 0 && !colours;
    const look = { vertexColors: true, side: DoubleSide, transparent, opacity: transparent ? 0.75 : 1 };
    return new Mesh(
      sheetThrough(points).setAttribute('color', new Float32BufferAttribute(shades, 3)),
      new MeshBasicMaterial(look),
    );
  });
  return new Group().add(...meshes);
}
