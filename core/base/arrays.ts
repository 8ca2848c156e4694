interface ArrayType<View> {
  new (buffer: ArrayBufferLike): View;
  readonly BYTES_PER_ELEMENT: number;
}

type NumberArray = Float32Array | Float64Array | Int32Array | Int8Array | Uint8Array;

/** A zeroed array that tasks receive without a copy. Use it for anything that has an entry per trace. */
export function sharedArray<View extends NumberArray>(type: ArrayType<View>, length: number): View {
  return new type(new SharedArrayBuffer(length * type.BYTES_PER_ELEMENT));
}

export function sharedCopy<View extends NumberArray>(type: ArrayType<View>, values: ArrayLike<number>): View {
  const array = sharedArray(type, values.length);
  array.set(values);
  return array;
}

/** The items that pass a test, in shared memory; `items` itself if all do. `filter` takes several times the memory. */
export function sharedFilter(items: Int32Array, passes: (item: number) => boolean): Int32Array {
  const passed = new Uint32Array(Math.ceil(items.length / 32));
  let count = 0;
  for (let k = 0; k < items.length; k++) {
    if (!passes(items[k])) continue;
    passed[k >> 5] |= 1 << (k & 31);
    count++;
  }
  if (count === items.length) return items;
  const kept = sharedArray(Int32Array, count);
  for (let k = 0, next = 0; next < count; k++) if (passed[k >> 5] & (1 << (k & 31))) kept[next++] = items[k];
  return kept;
}

/** A copy with twice the room. One `transfer` would make the engine check every array of the thread, at every access. */
export function doubled<View extends NumberArray>(type: ArrayType<View>, values: View): View {
  const larger = new type(new ArrayBuffer(2 * values.byteLength));
  larger.set(values);
  return larger;
}

export function indexRange(first: number, count: number): Int32Array {
  const indices = new Int32Array(count);
  for (let k = 0; k < count; k++) indices[k] = first + k;
  return indices;
}

/** Items sorted by key: group g is `members[starts[g]]` up to `members[starts[g + 1]]`. */
export interface Groups {
  readonly starts: Int32Array;
  readonly members: Int32Array;
}

/** Groups `items` by their keys, keeping their order within a group. Items with a negative key are left out. */
export function groupBy(
  items: Int32Array,
  keyOf: ArrayLike<number> | ((item: number) => number),
  keys: number,
): Groups {
  const keyAt = (k: number): number => (typeof keyOf === 'function' ? keyOf(items[k]) : keyOf[items[k]]);
  const starts = sharedArray(Int32Array, keys + 1);
  // Counted loops: an iterator takes several times as long until the engine has compiled it, and these often run once.
  for (let k = 0; k < items.length; k++) {
    const key = keyAt(k);
    if (key >= 0) starts[key + 1]++;
  }
  for (let key = 0; key < keys; key++) starts[key + 1] += starts[key];
  const members = sharedArray(Int32Array, starts[keys]);
  const next = new Int32Array(starts);
  for (let k = 0; k < items.length; k++) {
    const key = keyAt(k);
    if (key >= 0) members[next[key]++] = items[k];
  }
  return { starts, members };
}

/** The members of groups `first` to `last`, as a view. */
export function membersOf(groups: Groups, first: number, last = first): Int32Array {
  return groups.members.subarray(groups.starts[first], groups.starts[last + 1]);
}
