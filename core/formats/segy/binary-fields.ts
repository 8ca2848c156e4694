import type { Word } from './words.ts';

export interface BinaryField extends Word {
  readonly label: string;
}

/** The binary header of revision 1. Bytes count from the start of the file. */
export const BINARY_FIELDS = {
  job: { byte: 3201, type: 'int32', label: 'Job' },
  line: { byte: 3205, type: 'int32', label: 'Line' },
  reel: { byte: 3209, type: 'int32', label: 'Reel' },
  ensembleTraces: { byte: 3213, type: 'uint16', label: 'Data traces per ensemble' },
  auxiliaryTraces: { byte: 3215, type: 'uint16', label: 'Auxiliary traces per ensemble' },
  interval: { byte: 3217, type: 'uint16', label: 'Sample interval' },
  fieldInterval: { byte: 3219, type: 'uint16', label: 'Sample interval in the field' },
  samples: { byte: 3221, type: 'uint16', label: 'Samples per trace' },
  fieldSamples: { byte: 3223, type: 'uint16', label: 'Samples per trace in the field' },
  format: { byte: 3225, type: 'int16', label: 'Sample format' },
  fold: { byte: 3227, type: 'int16', label: 'Ensemble fold' },
  sorting: { byte: 3229, type: 'int16', label: 'Trace sorting' },
  verticalSum: { byte: 3231, type: 'int16', label: 'Vertical sum' },
  sweepStart: { byte: 3233, type: 'int16', label: 'Sweep start frequency' },
  sweepEnd: { byte: 3235, type: 'int16', label: 'Sweep end frequency' },
  sweepLength: { byte: 3237, type: 'int16', label: 'Sweep length' },
  sweepType: { byte: 3239, type: 'int16', label: 'Sweep type' },
  sweepChannel: { byte: 3241, type: 'int16', label: 'Sweep channel' },
  sweepStartTaper: { byte: 3243, type: 'int16', label: 'Sweep start taper' },
  sweepEndTaper: { byte: 3245, type: 'int16', label: 'Sweep end taper' },
  taperType: { byte: 3247, type: 'int16', label: 'Taper type' },
  correlated: { byte: 3249, type: 'int16', label: 'Correlated' },
  gainRecovered: { byte: 3251, type: 'int16', label: 'Binary gain recovered' },
  amplitudeRecovery: { byte: 3253, type: 'int16', label: 'Amplitude recovery' },
  lengthUnit: { byte: 3255, type: 'int16', label: 'Measurement system' },
  impulsePolarity: { byte: 3257, type: 'int16', label: 'Impulse polarity' },
  vibratoryPolarity: { byte: 3259, type: 'int16', label: 'Vibratory polarity' },
  revision: { byte: 3501, type: 'uint8', label: 'Major revision' },
  minorRevision: { byte: 3502, type: 'uint8', label: 'Minor revision' },
  fixedLength: { byte: 3503, type: 'int16', label: 'Fixed trace length' },
  extendedTexts: { byte: 3505, type: 'int16', label: 'Extended text headers' },
} as const satisfies Record<string, BinaryField>;

/** What revision 2 adds. Older files keep anything in these bytes. */
export const REVISION_2_FIELDS = {
  longEnsembleTraces: { byte: 3261, type: 'int32', label: 'Extended data traces per ensemble' },
  longAuxiliaryTraces: { byte: 3265, type: 'int32', label: 'Extended auxiliary traces per ensemble' },
  longSamples: { byte: 3269, type: 'uint32', label: 'Extended samples per trace' },
  exactInterval: { byte: 3273, type: 'float64', label: 'Extended sample interval' },
  exactFieldInterval: { byte: 3281, type: 'float64', label: 'Extended sample interval in the field' },
  longFieldSamples: { byte: 3289, type: 'uint32', label: 'Extended samples per trace in the field' },
  longFold: { byte: 3293, type: 'int32', label: 'Extended ensemble fold' },
  byteOrder: { byte: 3297, type: 'uint32', label: 'Byte order constant' },
  extendedHeaders: { byte: 3507, type: 'uint16', label: 'Extended trace headers' },
  surveyType: { byte: 3509, type: 'uint16', label: 'Survey type' },
  timeBasis: { byte: 3511, type: 'int16', label: 'Time basis' },
  traceCount: { byte: 3513, type: 'uint64', label: 'Traces in file' },
  dataStart: { byte: 3521, type: 'uint64', label: 'Byte offset of first trace' },
  trailers: { byte: 3529, type: 'int32', label: 'Trailer records' },
} as const satisfies Record<string, BinaryField>;

export type BinaryFieldName = keyof typeof BINARY_FIELDS;

/** Some little-endian writers store the two revision bytes as one swapped word. */
export function isRevision2(fileHeader: DataView): boolean {
  const [major, minor] = [fileHeader.getUint8(3500), fileHeader.getUint8(3501)];
  return (major === 2 && minor <= 1) || (minor === 2 && major <= 1);
}
