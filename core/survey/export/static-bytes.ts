// Trace header words of the user's choice, for the parts of a static.
import { InputError } from '../../base/errors.ts';
import { TRACE_FIELDS, type TraceField, type TraceFieldName } from '../../formats/segy/trace-fields.ts';
import { byteRange, WORD_BYTES, type Word } from '../../formats/segy/words.ts';
import { TRACE_HEADER_BYTES } from '../../formats/trace-file.ts';
import { partOf, STATIC_PARTS, type Corrections, type StaticPart } from '../corrections.ts';
import { SIDES, type BySide, type Geometry, type Side } from '../survey.ts';

export interface StaticWord {
  readonly field: TraceField;
  /** Seconds for each station, of the sides that the word sums. */
  readonly stations: Partial<BySide<Float64Array>>;
  readonly trim?: Float32Array;
}

const CHOICE = new RegExp(
  `^((?:(source|receiver)-)?(${[...STATIC_PARTS, 'total'].join('|')})|trim)=(\\d+)(?::(int16|int32|float32))?$`,
);

/** What an import needs. */
// prettier-ignore
const RESERVED: readonly TraceFieldName[] = [
  'record', 'channel', 'traceKind', 'offset', 'receiverElevation', 'sourceElevation', 'sourceDepth', 'elevationScalar',
  'coordinateScalar', 'sourceX', 'sourceY', 'receiverX', 'receiverY', 'coordinateUnits', 'sourceStatic',
  'receiverStatic', 'appliedStatic', 'delay', 'samples', 'interval', 'timeScalar',
];

export function overlap(a: Word, b: Word): boolean {
  return a.byte < b.byte + WORD_BYTES[b.type] && b.byte < a.byte + WORD_BYTES[a.type];
}

/** Reads a list such as "datum=233,source-residual=235,total=237:float32". */
export function staticWordsOf(list: string, corrections: Corrections): StaticWord[] {
  const taken: TraceField[] = RESERVED.map((name) => TRACE_FIELDS[name]);
  const choices = list
    .toLowerCase()
    .replace(/\s*([=:])\s*/g, '$1')
    .split(/[\s,;]+/);
  return choices.filter(Boolean).map((choice) => {
    const [, label, side, part, byte, type = 'int16'] = CHOICE.exec(choice) ?? [];
    if (!label) {
      throw new InputError(
        `--static-bytes: "${choice}" is not PART=BYTE, such as datum=233. The parts are ${STATIC_PARTS.join(', ')}, ` +
          'total and trim; source- or receiver- may come first, and :int32 or :float32 last.',
      );
    }
    const field: TraceField = {
      label,
      byte: Number(byte),
      type: type as Word['type'],
      ...(type !== 'float32' && { scalar: 'timeScalar' }),
    };
    const other = taken.find((word) => overlap(word, field));
    if (other || field.byte < 1 || field.byte + WORD_BYTES[field.type] > TRACE_HEADER_BYTES + 1) {
      const reason = other ? `overlap "${other.label}" in ${byteRange(other)}` : 'lie outside the trace header';
      throw new InputError(`--static-bytes: bytes ${byteRange(field)} ${reason}. Bytes 233-240 are usually free.`);
    }
    taken.push(field);
    const values = part === 'total' ? corrections.statics : part && partOf(corrections, part as StaticPart);
    const sides = side ? [side as Side] : SIDES;
    return {
      field,
      stations: values ? Object.fromEntries(sides.map((one) => [one, values[one]])) : {},
      trim: label === 'total' || label === 'trim' ? corrections.trim : undefined,
    };
  });
}

/** In ms, for a trace that has stations. */
export function staticInWord({ stations: own, trim }: StaticWord, { stations }: Geometry, trace: number): number {
  const ofSide = (side: Side): number => own[side]?.[stations[side].ofTrace[trace]] ?? 0;
  return 1000 * (ofSide('source') + ofSide('receiver') + (trim?.[trace] ?? 0));
}
