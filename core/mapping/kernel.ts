import { kernelModule, type Pointer } from '../kernels/load.ts';

/**
 * The 32-bit words of a segment: `length` samples of a trace that go to one bin, from the gather's sample `first` on.
 * They lie `shift` samples earlier in the trace. The weight is a float.
 */
export const SEGMENT = { row: 0, bin: 1, first: 2, length: 3, shift: 4, weight: 5, words: 6 } as const;

/** The words of a trace within the aperture of a CSP. `source` and `receiver` are rows of the table of legs. */
export const PAIR = { row: 0, source: 1, receiver: 2, shift: 3, weight: 4, words: 5 } as const;

/** The traveltime, in seconds, to a scatterpoint that a station cannot reach. */
export const NO_PATH = 1e6;

type SegmentArguments = [
  segments: Pointer,
  count: number,
  traces: Pointer,
  rows: number,
  traceStride: number,
  gather: Pointer,
  gatherStride: number,
  gain: number,
  adjoint: boolean,
];

/** See assembly/mapping.ts for what each asks of its arguments. */
interface MappingKernel {
  addSegments(...common: SegmentArguments): void;
  addObliqueSegments(...all: [...SegmentArguments, radii: Pointer, halfOffsets: Pointer, binSize: number]): void;
  clearSegments(segments: Pointer, count: number, gather: Pointer, stride: number): void;
  legTimes(
    out: Pointer,
    levels: number,
    times: Pointer,
    moments: Pointer,
    time: number,
    moment: number,
    squaredDistance: number,
  ): void;
  findSegments(
    out: Pointer,
    capacity: number,
    pairs: Pointer,
    pairCount: number,
    legs: Pointer,
    levels: number,
    verticals: Pointer,
    scales: Pointer,
    work: Pointer,
    start: number,
    interval: number,
    traceSamples: number,
    gatherSamples: number,
    bins: number,
    leastCosine: number,
  ): number;
}

export const mappingKernel = kernelModule<MappingKernel>('mapping');
