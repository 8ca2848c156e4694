import { decodeText } from '../../../core/formats/text/decode.ts';

export const textFile = (content: string | Buffer, encoding?: string) =>
  decodeText('table.txt', Buffer.from(content), { encoding });

/** Sets texts at their first columns, counted from 1, in a record of 80. */
export const card = (fields: Record<number, string>) =>
  Object.entries(fields)
    .reduce((done, [column, text]) => done.padEnd(Number(column) - 1) + text, '')
    .padEnd(80);

export interface Point {
  kind: 'S' | 'R';
  line: string;
  point: number;
  x: number;
  y: number;
  static?: number;
}

const place = ({ x, y }: Point) => ({ 47: x.toFixed(1).padStart(9), 56: y.toFixed(1).padStart(10), 66: ' 123.4' });
const right = (value: string | number, width: number) => String(value).padStart(width);

/** Records in the two standard layouts, set from the format's description and not from the product's tables. */
export const SPS_WRITERS = {
  sps2: {
    point: (at: Point) =>
      card({
        1: at.kind + right(at.line, 10) + right(at.point.toFixed(2), 10),
        24: `1G1${right(at.static ?? 0, 4)} 6.5 10012`,
        ...place(at),
      }),
    relation: (record: number, line: string, point: number, channels: number[], receivers: number[]) =>
      card({
        1: `X     1${right(record, 8)}11${right(line, 10)}${right(point.toFixed(2), 10)}1`,
        39: `${right(channels[0], 5)}${right(channels[1], 5)}1${right(line, 10)}`,
        60: `${right(receivers[0].toFixed(2), 10)}${right(receivers[1].toFixed(2), 10)}1`,
      }),
  },
  older: {
    point: (at: Point) =>
      card({ 1: at.kind + at.line, 18: `${right(at.point, 8)}1G1${right(at.static ?? 0, 4)} 6.5 10012`, ...place(at) }),
    relation: (record: number, line: string, point: number, channels: number[], receivers: number[]) =>
      card({
        1: 'X1',
        8: `${right(record, 4)}11${line}`,
        30: `${right(point, 8)}1${right(channels[0], 4)}${right(channels[1], 4)}1${line}`,
        64: `${right(receivers[0], 8)}${right(receivers[1], 8)}1`,
      }),
  },
};

export function spsText(layout: keyof typeof SPS_WRITERS, line = '101', first = 2001) {
  const { point, relation } = SPS_WRITERS[layout];
  return [
    point({ kind: 'S', line, point: first + 1, x: 500025.5, y: 6100000.2, static: -12 }),
    ...[0, 1, 2, 3].map((k) =>
      point({ kind: 'R', line, point: first + 2 * k, x: 500000 + 25 * k, y: 6100000, static: k }),
    ),
    relation(77, line, first + 1, [1, 3], [first + 6, first + 2]),
  ].join('\n');
}
