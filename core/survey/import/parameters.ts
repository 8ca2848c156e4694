import { z } from 'zod';
import { parameter } from '../../base/parameters.ts';
import { LIMITS } from '../../formats/limits.ts';
import { SAMPLE_FORMAT_NAMES } from '../../formats/segy/sample-formats.ts';
import { TRACE_FIELDS, type TraceFieldName } from '../../formats/segy/trace-fields.ts';
import { tableParameters } from '../tables/parameters.ts';

const FILE = 'Trace files';
const GEOMETRY = 'Geometry';
const LAYOUT = 'Line layout';
const BYTES = 'Header bytes';

function bytePosition(name: TraceFieldName): z.ZodOptional<z.ZodInt> {
  const { label, byte } = TRACE_FIELDS[name];
  return parameter(z.int().min(1).max(237).optional(), {
    label: `${label} byte`,
    description: `First byte of the 4-byte word in the trace header; by default ${byte}.`,
    group: BYTES,
  });
}

/** What to believe in place of a survey's headers. */
export const importParameters = z.object({
  byteOrder: parameter(z.enum(['big', 'little']).optional(), {
    label: 'Byte order',
    description: 'Byte order of headers and samples; by default found from the content.',
    group: FILE,
  }),
  sampleFormat: parameter(z.enum(SAMPLE_FORMAT_NAMES).optional(), {
    label: 'Sample format',
    description: 'Coding of the samples; by default from the binary header, checked against the samples.',
    group: FILE,
  }),
  samples: parameter(z.int().min(1).max(LIMITS.samples).optional(), {
    label: 'Samples per trace',
    description: "Samples in each trace; by default the count in the headers that fits the file's size.",
    group: FILE,
  }),
  sampleInterval: parameter(z.number().min(1e-6).max(1e4).optional(), {
    label: 'Sample interval',
    description: 'Time between samples; by default from the binary header, or else the trace headers.',
    unit: 'ms',
    group: FILE,
  }),
  delay: parameter(z.number().min(-3e5).max(3e5).optional(), {
    label: 'Recording delay',
    description: "Time of every trace's first sample; by default each trace's own, from bytes 109-110.",
    unit: 'ms',
    group: FILE,
  }),
  traceCode: parameter(z.int().min(-32768).max(32767).optional(), {
    label: 'Trace code',
    description: 'Use only traces with this code in bytes 29-30, such as one component; by default all seismic traces.',
    group: FILE,
  }),
  headerStatics: parameter(z.enum(['pending', 'applied']).optional(), {
    label: 'Header statics',
    description:
      'Whether the statics in bytes 99-102 are in the samples already; by default judged from bytes 103-104.',
    group: FILE,
  }),
  sps: parameter(z.array(z.string()).optional(), {
    label: 'SPS files',
    description: 'S, R and X files that give the geometry. SEG-D with line and point numbers needs no X file.',
    file: true,
    group: GEOMETRY,
  }),
  stations: parameter(z.string().optional(), {
    label: 'Station table',
    description: 'A CSV of source and receiver positions that gives the geometry.',
    file: true,
    group: GEOMETRY,
  }),
  elevations: parameter(z.string().optional(), {
    label: 'Elevations',
    description: 'A list of distance along the line and elevation, or of distance, x, y and elevation; or a .sgt.',
    file: true,
    group: GEOMETRY,
  }),
  renumber: parameter(z.enum(['records', 'channels', 'both']).optional(), {
    label: 'Renumber',
    description: 'For numbers that restart: counts the records on from the first, or the channels of each from 1.',
    group: GEOMETRY,
  }),
  scalar: parameter(z.int().min(-1e9).max(1e9).optional(), {
    label: 'Coordinate scalar',
    description: 'Multiplies coordinates, or divides them if negative; by default from bytes 71-72.',
    group: GEOMETRY,
  }),
  elevationScalar: parameter(z.int().min(-1e9).max(1e9).optional(), {
    label: 'Elevation scalar',
    description: 'The same for elevations and depths; by default from bytes 69-70.',
    group: GEOMETRY,
  }),
  units: parameter(z.enum(['m', 'ft']).optional(), {
    label: 'Length unit',
    description: 'Unit of coordinates, elevations and offsets; by default from the binary header, or else metres.',
    group: GEOMETRY,
  }),
  coordinates: parameter(z.enum(['length', 'arcseconds', 'degrees', 'dms']).optional(), {
    label: 'Kind of coordinates',
    description: 'Map lengths, or longitude and latitude; by default from bytes 89-90.',
    group: GEOMETRY,
  }),
  stationTolerance: parameter(z.number().min(0).max(1e4).optional(), {
    label: 'Station tolerance',
    description: 'Positions this close are one station; by default tight clusters far below the station spacing.',
    unit: 'm',
    group: GEOMETRY,
  }),
  binning: parameter(z.enum(['line', 'grid']).optional(), {
    label: 'Binning',
    description: 'Bins along a fitted line (2D) or on a grid (3D); by default judged from the stations.',
    group: GEOMETRY,
  }),
  cmpSpacing: parameter(z.number().min(1e-3).max(1e5).optional(), {
    label: 'CMP spacing',
    description: 'Length of a midpoint bin along the line or inline; by default the spacing of the midpoints.',
    unit: 'm',
    group: GEOMETRY,
  }),
  inlineSpacing: parameter(z.number().min(1e-3).max(1e5).optional(), {
    label: 'Inline spacing',
    description: 'Width of a 3D bin, from one inline to the next; by default the spacing of the midpoints.',
    unit: 'm',
    group: GEOMETRY,
  }),
  gridAzimuth: parameter(z.number().min(-360).max(360).optional(), {
    label: 'Grid azimuth',
    description: 'Direction of the inlines, clockwise from north; by default that of the receiver lines.',
    unit: 'degrees',
    group: GEOMETRY,
  }),
  firstReceiver: parameter(z.number().min(-1e8).max(1e8).optional(), {
    label: 'First receiver',
    description: "Distance along the line of the first record's first channel, in the survey's unit; by default 0.",
    group: LAYOUT,
  }),
  receiverSpacing: parameter(z.number().min(-1e5).max(1e5).optional(), {
    label: 'Receiver spacing',
    description:
      "Lays out a line whose files have no geometry: the step from channel to channel, in the survey's unit.",
    group: LAYOUT,
  }),
  shotPositions: parameter(z.string().optional(), {
    label: 'Shot positions',
    description: `Distance along the line of each record's shot, in the survey's unit. "0, 10, ..." goes on in that step.`,
    group: LAYOUT,
  }),
  roll: parameter(z.string().optional(), {
    label: 'Roll',
    description:
      'Stations that the spread moves at each shot, or for each record those it has moved since the first; by default 0.',
    group: LAYOUT,
  }),
  sourceXByte: bytePosition('sourceX'),
  sourceYByte: bytePosition('sourceY'),
  receiverXByte: bytePosition('receiverX'),
  receiverYByte: bytePosition('receiverY'),
  sourceElevationByte: bytePosition('sourceElevation'),
  receiverElevationByte: bytePosition('receiverElevation'),
  offsetByte: bytePosition('offset'),
  recordByte: bytePosition('record'),
  channelByte: bytePosition('channel'),
  cdpByte: bytePosition('cdp'),
  inlineByte: bytePosition('inline'),
  crosslineByte: bytePosition('crossline'),
  sourcePointByte: bytePosition('sourcePoint'),
  receiverPointByte: parameter(z.int().min(1).max(237).optional(), {
    label: 'Receiver point byte',
    description: 'First byte of a 4-byte receiver station number, for which the standard has no place.',
    group: BYTES,
  }),
  coordinateWords: parameter(z.enum(['int32', 'float32', 'ibm32']).optional(), {
    label: 'Coordinate words',
    description: 'Coding of the coordinate and elevation words; by default integers, unless their bits show floats.',
    group: BYTES,
  }),
  ...tableParameters.shape,
});

export const LAYOUT_KEYS = ['firstReceiver', 'receiverSpacing', 'shotPositions', 'roll'] as const;

export type ImportOptions = z.input<typeof importParameters>;
