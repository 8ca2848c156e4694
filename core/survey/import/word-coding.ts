// Some writers put floating point in the coordinate and elevation words, which the standard makes integers.
import { median } from '../../base/numbers.ts';
import { isConverted } from '../../formats/converted.ts';
import { viewOf } from '../../formats/file-bytes.ts';
import { spreadTraces } from '../../formats/segy/choose-layout.ts';
import { TRACE_FIELDS } from '../../formats/segy/trace-fields.ts';
import { readWord } from '../../formats/segy/words.ts';
import { TRACE_HEADER_BYTES, traceStart, type TraceFile } from '../../formats/trace-file.ts';
import { withTraceReader } from '../../formats/trace-reader.ts';
import type { ImportOptions } from './parameters.ts';
import { ratiosAre, SMALLEST_TELLING_OFFSET } from './ratios.ts';

type Coding = NonNullable<ImportOptions['coordinateWords']>;

export interface WordCodings {
  readonly coordinates: Coding;
  readonly heights: Coding;
}

const SAMPLED_TRACES = 40;
const COORDINATES = ['sourceX', 'sourceY', 'receiverX', 'receiverY'] as const;
const HEIGHTS = ['sourceElevation', 'receiverElevation'] as const;
/** Without its sign, a float of a thousandth to a hundred million lies between these, in IEEE's coding and in IBM's. */
const FLOAT_BITS = [0x3a000000, 0x4d000000];
/** As IBM, more than any map needs. */
const LARGEST_IBM = 1e8;

/** How a file codes its positions, from the bits of a few headers and from the offsets that each reading gives. */
export function wordCodingsOf(file: TraceFile, options: ImportOptions): WordCodings {
  const given = options.coordinateWords ?? (isConverted(file) ? 'int32' : undefined);
  if (given) return { coordinates: given, heights: given };
  const headers = withTraceReader(file, (reader) =>
    spreadTraces(file.traceCount, SAMPLED_TRACES).map((k) =>
      viewOf(reader.read(traceStart(file, k), TRACE_HEADER_BYTES)),
    ),
  );
  type Name = (typeof COORDINATES | typeof HEIGHTS)[number] | 'offset';
  const read = (header: DataView, name: Name, type: Coding): number =>
    readWord(header, 0, { byte: options[`${name}Byte`] ?? TRACE_FIELDS[name].byte, type }, file.littleEndian);
  const valuesOf = (names: readonly Name[], type: Coding): number[] =>
    headers.flatMap((header) => names.map((name) => read(header, name, type))).filter(Boolean);
  const areFloats = (names: readonly Name[]): boolean => {
    const bits = valuesOf(names, 'int32').map((word) => word & 0x7fffffff);
    return bits.filter((word) => word > FLOAT_BITS[0] && word < FLOAT_BITS[1]).length > 0.9 * bits.length;
  };
  const distances = (type: Coding): number[] =>
    headers.map((header) => {
      const [sx, sy, rx, ry] = COORDINATES.map((name) => read(header, name, type));
      return Math.hypot(rx - sx, ry - sy);
    });
  const offsets = headers.map((header) => Math.abs(read(header, 'offset', 'int32')));
  // A scalar may be right or wrong, so any power of ten will do.
  const fitsOffsets = (type: Coding): boolean => {
    const ratios = distances(type).flatMap((length, k) =>
      offsets[k] >= SMALLEST_TELLING_OFFSET ? offsets[k] / length : [],
    );
    const power = Math.round(Math.log10(median(ratios)));
    return Math.abs(power) <= 4 && ratiosAre(ratios, 10 ** power, 1.02);
  };
  // IBM numbers are normalised, so that their first hexadecimal digit is never 0.
  const mayBeIbm = (names: readonly Name[]): boolean =>
    valuesOf(names, 'int32').every((word) => word & 0xf00000) &&
    valuesOf(names, 'ibm32').every((value) => Math.abs(value) < LARGEST_IBM);
  // Map coordinates in IBM's coding, read as IEEE, lie hundreds of times closer together.
  const isTinyAsIeee = median(distances('float32')) < 5 && median(distances('ibm32')) > 20;
  const likelier = (names: readonly Name[]): Coding =>
    (file.sampleFormat === 'ibm' || isTinyAsIeee) && mayBeIbm(names) ? 'ibm32' : 'float32';
  const hasY = valuesOf(['sourceY', 'receiverY'], 'int32').length > 0;
  // An easting with its zone before it is such an integer too, but its northing is not, and its offsets are short.
  const unwitnessed = hasY || median(distances('int32')) > 1e6 ? likelier(COORDINATES) : 'int32';
  const floats: Coding[] = mayBeIbm(COORDINATES) ? ['ibm32', 'float32'] : ['float32'];
  const coordinates = areFloats(COORDINATES)
    ? ([...floats, 'int32' as const].find(fitsOffsets) ?? unwitnessed)
    : 'int32';
  return {
    coordinates,
    heights: !areFloats(HEIGHTS) ? 'int32' : coordinates === 'int32' ? likelier(HEIGHTS) : coordinates,
  };
}

export function codingWarning({ coordinates, heights }: WordCodings, options: ImportOptions): string | undefined {
  const coding = coordinates === 'int32' ? heights : coordinates;
  if (coding === 'int32' || options.coordinateWords) return undefined;
  return (
    `The ${coordinates === 'int32' ? 'elevations' : 'coordinates'} in the trace headers are ` +
    `${coding === 'ibm32' ? 'IBM' : 'IEEE'} floating point, not integers, and are read as such. To settle it, give ` +
    '--coordinate-words.'
  );
}
