// The near-surface model as a deliverable: points, traces in depth, a volume for viewers, or layers by station.
import { appendFileSync } from 'node:fs';
import { InputError } from '../base/errors.ts';
import { spans } from '../base/job.ts';
import { extent } from '../base/numbers.ts';
import { writeOutput, writeWholeOutput } from '../base/output-file.ts';
import { PRODUCT_VERSION } from '../base/product.ts';
import { createSegy, writeTraces } from '../formats/segy/write.ts';
import { csvText } from '../formats/text/csv.ts';
import { METRES_PER, UNIT_NAMES, type LengthUnit } from '../formats/text/units.ts';
import { Grid } from '../inversion/grid.ts';
import { gridded } from '../inversion/smoothing.ts';
import type { OpenedSurvey } from '../survey/opened-survey.ts';
import { SIDES, type Geometry } from '../survey/survey.ts';
import { joinSides, mapPosition, jointStationsOf } from './fit/station-network.ts';
import type { NearSurface, VelocityGrid } from './model.ts';
import { velocityUnder } from './velocity-grid.ts';

/** Layers are sampled on this many levels, down to this many times the depth of the deepest base. */
const LAYER_GRID = { levels: 61, depth: 1.5, mostNodes: 100_000 };
const SEGY_SAMPLES = 200;
/** In metres or feet. Readers take a smaller interval word for whole units, and not for thousandths. */
const LEAST_STEP = 0.2;
const NODES_PER_WRITE = 2 ** 12;

type Gridded = Omit<VelocityGrid, 'coverage' | 'baseDepth'> & Partial<Pick<VelocityGrid, 'coverage'>>;

/** A model's own grid, or its layers sampled on one. */
export function gridOf(geometry: Geometry, { surface, layers, grid: own }: NearSurface): Gridded {
  if (own) return own;
  const places = jointStationsOf(geometry);
  const fine = new Grid(places, places.spacing);
  const grid = new Grid(places, places.spacing * Math.max(1, Math.sqrt(fine.count / LAYER_GRID.mostNodes)));
  const top = gridded(grid, places, joinSides(surface));
  const velocities = layers.map(({ velocity }) => gridded(grid, places, joinSides(velocity)));
  const bases = layers
    .slice(0, -1)
    .map(({ base }) => gridded(grid, places, joinSides(base!)).map((z, node) => top[node] - z));
  const bottom = LAYER_GRID.depth * Math.max(places.spacing / 4, extent(bases.at(-1)!)[1]);
  const depths = Float64Array.from(
    { length: LAYER_GRID.levels },
    (_, level) => (bottom * level) / (LAYER_GRID.levels - 1),
  );
  const velocity = Float32Array.from({ length: grid.count * depths.length }, (_, at) => {
    const [node, depth] = [Math.floor(at / depths.length), depths[at % depths.length]];
    return velocities.at(bases.findIndex((base) => depth < base[node]))![node];
  });
  return { columns: grid.columns, ...grid.nodes, surface: top, depths, velocity };
}

type Placed<Own = Gridded> = Own & Record<'x' | 'y', Float64Array>;

/** A grid with the map position of each node. */
export function onMap<Own extends Gridded>(geometry: Geometry, grid: Own): Placed<Own> {
  const positions = Array.from(grid.along, (along, node) => mapPosition(geometry, along, grid.across[node]));
  const [x, y] = (['x', 'y'] as const).map((axis) => Float64Array.from(positions, (position) => position[axis]));
  return { ...grid, x, y };
}

/** Appends a line for each point, some nodes at a time. */
function appendPoints(
  path: string,
  { depths, surface }: Placed,
  lineOf: (node: number, at: number, z: number) => string,
): void {
  for (const { first, count } of spans(surface.length, NODES_PER_WRITE)) {
    const lines = Array.from({ length: count * depths.length }, (_, k) => {
      const node = first + Math.floor(k / depths.length);
      return `${lineOf(node, first * depths.length + k, surface[node] - depths[k % depths.length])}\n`;
    });
    appendFileSync(path, lines.join(''));
  }
}

function writeCsv(path: string, grid: Placed, unit: LengthUnit): void {
  const { x, y, surface, velocity, coverage } = grid;
  appendFileSync(path, `x_${unit},y_${unit},z_${unit},depth_${unit},velocity_${unit}_s${coverage ? ',rays' : ''}\n`);
  appendPoints(path, grid, (node, at, z) => {
    const values = [velocity[at], ...(coverage ? [coverage[at]] : [])].map((value) => value.toFixed(1));
    return [...[x[node], y[node], z, surface[node] - z].map((metres) => metres.toFixed(2)), ...values].join(',');
  });
}

/** A structured grid in VTK's legacy text format, whose first index runs fastest. */
function writeVtk(path: string, grid: Placed, unit: LengthUnit): void {
  const { x, y, columns, depths, velocity, coverage } = grid;
  appendFileSync(
    path,
    `# vtk DataFile Version 3.0\nNear-surface model, in ${UNIT_NAMES[unit]}\nASCII\nDATASET STRUCTURED_GRID\n` +
      `DIMENSIONS ${depths.length} ${columns} ${x.length / columns}\nPOINTS ${velocity.length} double\n`,
  );
  appendPoints(path, grid, (node, _at, z) => [x[node], y[node], z].map((metres) => metres.toFixed(2)).join(' '));
  appendFileSync(path, `POINT_DATA ${velocity.length}\n`);
  for (const [name, values] of Object.entries({ [`velocity_${unit}_s`]: velocity, rays: coverage })) {
    if (!values) continue;
    appendFileSync(path, `SCALARS ${name} float 1\nLOOKUP_TABLE default\n`);
    appendPoints(path, grid, (_node, at) => values[at].toFixed(1));
  }
}

/** SEG-Y has no depth axis. By custom a metre or a foot takes a millisecond's place. */
function writeSegy(path: string, grid: Placed, unit: LengthUnit): void {
  const { x, y, columns, surface, depths } = grid;
  const [low, high] = extent(surface);
  const top = Number(high.toFixed(2));
  const height = top - low + depths.at(-1)!;
  const step = Math.max(LEAST_STEP, Number((height / SEGY_SAMPLES).toPrecision(1)));
  const samples = Math.floor(height / step) + 1;
  const text = [
    `Near-surface velocities in ${unit}/s, by EOMAP Workbench ${PRODUCT_VERSION}. They are zero above the ground.`,
    `Depth below ${top} ${unit} elevation. The sample interval is in thousandths of a ${unit === 'm' ? 'metre' : 'foot'}.`,
    `Position in ${UNIT_NAMES[unit]}: bytes 181-188, scalar 71-72. Row 189-192, column 193-196.`,
  ];
  const target = createSegy(path, {
    time: { start: 0, interval: step / 1000, samples },
    text,
    binary: { sorting: 4, lengthUnit: unit === 'm' ? 1 : 2 },
  });
  for (const { first, count } of spans(x.length, NODES_PER_WRITE)) {
    const nodes = Array.from({ length: count }, (_, k) => first + k);
    const data = new Float32Array(count * samples);
    nodes.forEach((node, row) => {
      const velocityAt = velocityUnder(grid, node);
      for (let k = Math.max(0, Math.ceil((top - surface[node]) / step)); k < samples; k++)
        data[row * samples + k] = velocityAt(surface[node] - top + k * step);
    });
    const [cdpX, cdpY, ground] = [x, y, surface].map((values) => values.subarray(first, first + count));
    writeTraces(
      target,
      first,
      { count, samples, stride: samples, data },
      {
        cdp: nodes.map((node) => node + 1),
        inline: nodes.map((node) => Math.floor(node / columns) + 1),
        crossline: nodes.map((node) => (node % columns) + 1),
        cdpX,
        cdpY,
        receiverElevation: ground,
        receiverDatum: top,
      },
    );
  }
}

function writerFor(path: string): (path: string, grid: Placed, unit: LengthUnit) => void {
  if (/\.se?gy$/i.test(path)) return writeSegy;
  if (/\.vtk$/i.test(path)) return writeVtk;
  if (/\.csv$/i.test(path)) return writeCsv;
  throw new InputError(`Cannot write a model to ${path}. End its name in .csv, .sgy or .vtk.`);
}

export function checkModelPath(path: string): void {
  writerFor(path);
}

/** The velocities on a grid, in the format that the name ends in. */
export function writeModel(
  path: string,
  geometry: Geometry,
  model: NearSurface,
  inputs: readonly string[],
  unit: LengthUnit = 'm',
): Promise<void> {
  const write = writerFor(path);
  const grid = onMap(geometry, gridOf(geometry, model));
  const inUnit = (metres: number): number => metres / METRES_PER[unit];
  const [x, y, surface, depths] = [grid.x, grid.y, grid.surface, grid.depths].map((values) => values.map(inUnit));
  const scaled = { ...grid, x, y, surface, depths, velocity: grid.velocity.map(inUnit) };
  return writeOutput(path, inputs, (partial) => write(partial, scaled, unit));
}

/** Each layer's velocity and thickness under each station. */
export function writeLayers(
  path: string,
  { survey, details }: Pick<OpenedSurvey, 'survey' | 'details'>,
  { surface, layers }: NearSurface,
  inputs: readonly string[],
  unit: LengthUnit = 'm',
): Promise<void> {
  const names = layers.flatMap(({ base }, k) => [
    `velocity_${k + 1}_${unit}_s`,
    ...(base ? [`thickness_${k + 1}_${unit}`] : []),
  ]);
  const rows = SIDES.flatMap((side) =>
    details[side].ids.map((id, station) => {
      const { x, y } = survey.stations[side];
      const values = layers.flatMap(({ velocity, base }, k) => [
        velocity[side][station],
        ...(base ? [(layers[k - 1]?.base ?? surface)[side][station] - base[side][station]] : []),
      ]);
      return [
        side,
        id,
        ...[x[station], y[station], surface[side][station], ...values].map((metres) =>
          (metres / METRES_PER[unit]).toFixed(2),
        ),
      ];
    }),
  );
  return writeWholeOutput(
    path,
    inputs,
    csvText([], [['kind', 'id', `x_${unit}`, `y_${unit}`, `surface_${unit}`, ...names], ...rows]),
  );
}
