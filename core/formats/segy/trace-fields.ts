import type { Word } from './words.ts';

export interface TraceField extends Word {
  readonly label: string;
  /** The word that scales this one. */
  readonly scalar?: 'coordinateScalar' | 'elevationScalar' | 'timeScalar';
}

/** The SEG-Y trace header. SU shares it up to byte 180. */
export const TRACE_FIELDS = {
  sequenceInLine: { byte: 1, type: 'int32', label: 'Trace number in line' },
  sequenceInFile: { byte: 5, type: 'int32', label: 'Trace number in file' },
  record: { byte: 9, type: 'int32', label: 'Field record' },
  channel: { byte: 13, type: 'int32', label: 'Channel' },
  sourcePoint: { byte: 17, type: 'int32', label: 'Source point' },
  cdp: { byte: 21, type: 'int32', label: 'CDP' },
  traceInCdp: { byte: 25, type: 'int32', label: 'Trace in CDP' },
  traceKind: { byte: 29, type: 'int16', label: 'Trace identification' },
  verticalSum: { byte: 31, type: 'int16', label: 'Vertically summed traces' },
  fold: { byte: 33, type: 'int16', label: 'Horizontally stacked traces' },
  dataUse: { byte: 35, type: 'int16', label: 'Data use' },
  offset: { byte: 37, type: 'int32', label: 'Offset' },
  receiverElevation: { byte: 41, type: 'int32', label: 'Receiver elevation', scalar: 'elevationScalar' },
  sourceElevation: { byte: 45, type: 'int32', label: 'Surface elevation at source', scalar: 'elevationScalar' },
  sourceDepth: { byte: 49, type: 'int32', label: 'Source depth', scalar: 'elevationScalar' },
  receiverDatum: { byte: 53, type: 'int32', label: 'Datum at receiver', scalar: 'elevationScalar' },
  sourceDatum: { byte: 57, type: 'int32', label: 'Datum at source', scalar: 'elevationScalar' },
  sourceWaterDepth: { byte: 61, type: 'int32', label: 'Water depth at source', scalar: 'elevationScalar' },
  receiverWaterDepth: { byte: 65, type: 'int32', label: 'Water depth at receiver', scalar: 'elevationScalar' },
  elevationScalar: { byte: 69, type: 'int16', label: 'Elevation scalar' },
  coordinateScalar: { byte: 71, type: 'int16', label: 'Coordinate scalar' },
  sourceX: { byte: 73, type: 'int32', label: 'Source x', scalar: 'coordinateScalar' },
  sourceY: { byte: 77, type: 'int32', label: 'Source y', scalar: 'coordinateScalar' },
  receiverX: { byte: 81, type: 'int32', label: 'Receiver x', scalar: 'coordinateScalar' },
  receiverY: { byte: 85, type: 'int32', label: 'Receiver y', scalar: 'coordinateScalar' },
  coordinateUnits: { byte: 89, type: 'int16', label: 'Coordinate units' },
  weatheringVelocity: { byte: 91, type: 'int16', label: 'Weathering velocity' },
  subweatheringVelocity: { byte: 93, type: 'int16', label: 'Subweathering velocity' },
  sourceUphole: { byte: 95, type: 'int16', label: 'Uphole time at source', scalar: 'timeScalar' },
  receiverUphole: { byte: 97, type: 'int16', label: 'Uphole time at receiver', scalar: 'timeScalar' },
  sourceStatic: { byte: 99, type: 'int16', label: 'Source static', scalar: 'timeScalar' },
  receiverStatic: { byte: 101, type: 'int16', label: 'Receiver static', scalar: 'timeScalar' },
  appliedStatic: { byte: 103, type: 'int16', label: 'Total static applied', scalar: 'timeScalar' },
  lagA: { byte: 105, type: 'int16', label: 'Lag time A', scalar: 'timeScalar' },
  lagB: { byte: 107, type: 'int16', label: 'Lag time B', scalar: 'timeScalar' },
  delay: { byte: 109, type: 'int16', label: 'Recording delay', scalar: 'timeScalar' },
  muteStart: { byte: 111, type: 'int16', label: 'Mute start', scalar: 'timeScalar' },
  muteEnd: { byte: 113, type: 'int16', label: 'Mute end', scalar: 'timeScalar' },
  samples: { byte: 115, type: 'uint16', label: 'Samples' },
  interval: { byte: 117, type: 'uint16', label: 'Sample interval' },
  gainType: { byte: 119, type: 'int16', label: 'Gain type' },
  gainConstant: { byte: 121, type: 'int16', label: 'Gain constant' },
  initialGain: { byte: 123, type: 'int16', label: 'Initial gain' },
  correlated: { byte: 125, type: 'int16', label: 'Correlated' },
  sweepStart: { byte: 127, type: 'int16', label: 'Sweep start frequency' },
  sweepEnd: { byte: 129, type: 'int16', label: 'Sweep end frequency' },
  sweepLength: { byte: 131, type: 'int16', label: 'Sweep length' },
  sweepType: { byte: 133, type: 'int16', label: 'Sweep type' },
  sweepStartTaper: { byte: 135, type: 'int16', label: 'Sweep start taper' },
  sweepEndTaper: { byte: 137, type: 'int16', label: 'Sweep end taper' },
  taperType: { byte: 139, type: 'int16', label: 'Taper type' },
  aliasFrequency: { byte: 141, type: 'int16', label: 'Alias filter frequency' },
  aliasSlope: { byte: 143, type: 'int16', label: 'Alias filter slope' },
  notchFrequency: { byte: 145, type: 'int16', label: 'Notch filter frequency' },
  notchSlope: { byte: 147, type: 'int16', label: 'Notch filter slope' },
  lowCut: { byte: 149, type: 'int16', label: 'Low-cut frequency' },
  highCut: { byte: 151, type: 'int16', label: 'High-cut frequency' },
  lowCutSlope: { byte: 153, type: 'int16', label: 'Low-cut slope' },
  highCutSlope: { byte: 155, type: 'int16', label: 'High-cut slope' },
  year: { byte: 157, type: 'int16', label: 'Year' },
  day: { byte: 159, type: 'int16', label: 'Day of year' },
  hour: { byte: 161, type: 'int16', label: 'Hour' },
  minute: { byte: 163, type: 'int16', label: 'Minute' },
  second: { byte: 165, type: 'int16', label: 'Second' },
  timeBasis: { byte: 167, type: 'int16', label: 'Time basis' },
  weighting: { byte: 169, type: 'int16', label: 'Trace weighting factor' },
  rollSwitchGroup: { byte: 171, type: 'int16', label: 'Group at roll switch' },
  firstGroup: { byte: 173, type: 'int16', label: 'Group of first trace' },
  lastGroup: { byte: 175, type: 'int16', label: 'Group of last trace' },
  gapSize: { byte: 177, type: 'int16', label: 'Gap size' },
  overTravel: { byte: 179, type: 'int16', label: 'Over travel' },
  cdpX: { byte: 181, type: 'int32', label: 'CDP x', scalar: 'coordinateScalar' },
  cdpY: { byte: 185, type: 'int32', label: 'CDP y', scalar: 'coordinateScalar' },
  inline: { byte: 189, type: 'int32', label: 'Inline' },
  crossline: { byte: 193, type: 'int32', label: 'Crossline' },
  shotpoint: { byte: 197, type: 'int32', label: 'Shotpoint' },
  shotpointScalar: { byte: 201, type: 'int16', label: 'Shotpoint scalar' },
  valueUnit: { byte: 203, type: 'int16', label: 'Unit of the samples' },
  transductionMantissa: { byte: 205, type: 'int32', label: 'Transduction mantissa' },
  transductionExponent: { byte: 209, type: 'int16', label: 'Transduction exponent' },
  transductionUnit: { byte: 211, type: 'int16', label: 'Transduction unit' },
  device: { byte: 213, type: 'int16', label: 'Device' },
  timeScalar: { byte: 215, type: 'int16', label: 'Time scalar' },
  sourceType: { byte: 217, type: 'int16', label: 'Source type' },
  sourceTilt: { byte: 219, type: 'int16', label: 'Source direction, vertical' },
  sourceCrosslineTilt: { byte: 221, type: 'int16', label: 'Source direction, crossline' },
  sourceInlineTilt: { byte: 223, type: 'int16', label: 'Source direction, inline' },
  sourceMantissa: { byte: 225, type: 'int32', label: 'Source measurement mantissa' },
  sourceExponent: { byte: 229, type: 'int16', label: 'Source measurement exponent' },
  sourceUnit: { byte: 231, type: 'int16', label: 'Source measurement unit' },
} as const satisfies Record<string, TraceField>;

export type TraceFieldName = keyof typeof TRACE_FIELDS;

/** Some of the values of `traceKind`. */
export const TRACE_CODES = { other: -1, seismic: 1, dead: 2, dummy: 3, uphole: 5 } as const;

/** The standard has no place for a receiver's station number. This word is one that revision 1 leaves unassigned. */
export const RECEIVER_POINT: TraceField = { byte: 233, type: 'int32', label: 'Receiver point' };

export const LAST_BYTE_SHARED_WITH_SU = 180;

/** What is read of revision 2's first extended trace header, where a value other than 0 replaces the standard one. */
export const EXTENSION_FIELDS = {
  receiverElevation: { byte: 33, type: 'float64' },
  receiverDepth: { byte: 41, type: 'float64' },
  sourceElevation: { byte: 49, type: 'float64' },
  sourceDepth: { byte: 57, type: 'float64' },
  sourceX: { byte: 97, type: 'float64' },
  sourceY: { byte: 105, type: 'float64' },
  receiverX: { byte: 113, type: 'float64' },
  receiverY: { byte: 121, type: 'float64' },
} as const satisfies Record<string, Word>;

/** The last eight bytes of an extended trace header hold its name. */
export const EXTENSION_NAME = { start: 232, text: 'SEG00001' } as const;
