/** First and last column of a field, counted from 1. */
export type Columns = readonly [number, number];

export type PointField = 'line' | 'point' | 'index' | 'static' | 'depth' | 'datum' | 'uphole' | 'x' | 'y' | 'elevation';

export type RelationField =
  | 'record'
  | 'sourceLine'
  | 'sourcePoint'
  | 'sourceIndex'
  | 'firstChannel'
  | 'lastChannel'
  | 'channelStep'
  | 'receiverLine'
  | 'firstReceiver'
  | 'lastReceiver'
  | 'receiverIndex';

export interface SpsLayout {
  readonly name: string;
  /** S and R records. */
  readonly point: Readonly<Record<PointField, Columns>>;
  /** X records. */
  readonly relation: Readonly<Record<RelationField, Columns>>;
}

// prettier-ignore
export const SPS_2: SpsLayout = {
  name: 'SPS 2',
  point: {
    line: [2, 11], point: [12, 21], index: [22, 24], static: [27, 30], depth: [31, 34], datum: [35, 38],
    uphole: [39, 40], x: [47, 55], y: [56, 65], elevation: [66, 71],
  },
  relation: {
    record: [8, 15], sourceLine: [18, 27], sourcePoint: [28, 37], sourceIndex: [38, 38],
    firstChannel: [39, 43], lastChannel: [44, 48], channelStep: [49, 49],
    receiverLine: [50, 59], firstReceiver: [60, 69], lastReceiver: [70, 79], receiverIndex: [80, 80],
  },
};

// prettier-ignore
export const SPS_OLDER: SpsLayout = {
  name: 'older SPS',
  point: {
    line: [2, 17], point: [18, 25], index: [26, 26], static: [29, 32], depth: [33, 36], datum: [37, 40],
    uphole: [41, 42], x: [47, 55], y: [56, 65], elevation: [66, 71],
  },
  relation: {
    record: [8, 11], sourceLine: [14, 29], sourcePoint: [30, 37], sourceIndex: [38, 38],
    firstChannel: [39, 42], lastChannel: [43, 46], channelStep: [47, 47],
    receiverLine: [48, 63], firstReceiver: [64, 71], lastReceiver: [72, 79], receiverIndex: [80, 80],
  },
};

/** No standard: the older layout as some survey design software writes it, with most fields two columns wider. */
// prettier-ignore
const SPS_WIDENED: SpsLayout = {
  name: 'widened SPS',
  point: {
    line: [2, 17], point: [18, 27], index: [28, 28], static: [31, 36], depth: [37, 41], datum: [42, 47],
    uphole: [48, 49], x: [56, 67], y: [68, 79], elevation: [80, 87],
  },
  relation: {
    record: [8, 12], sourceLine: [15, 30], sourcePoint: [31, 39], sourceIndex: [40, 40],
    firstChannel: [41, 47], lastChannel: [48, 53], channelStep: [54, 54],
    receiverLine: [55, 70], firstReceiver: [71, 80], lastReceiver: [81, 90], receiverIndex: [91, 91],
  },
};

export const SPS_LAYOUTS = [SPS_2, SPS_OLDER, SPS_WIDENED];
