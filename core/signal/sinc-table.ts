/** Fractions of a sample that the table tells apart. The interpolation kernel counts on this number. */
const PHASES = 256;

export interface SincTable {
  /** A multiple of 4. Tap `taps / 2 - 1` falls on the sample at or before the place wanted. */
  readonly taps: number;
  /** A row of taps for each phase. */
  readonly values: Float32Array;
}

/** Side lobes near -54 dB. */
const KAISER_BETA = 5;
const TABLES_KEPT = 32;
const tables = new Map<string, SincTable>();

function besselI0(x: number): number {
  let term = 1;
  let total = 1;
  for (let k = 1; term > 1e-8; k++) {
    term *= (x / (2 * k)) ** 2;
    total += term;
  }
  return total;
}

function buildTable(cutoff: number, lobes: number): SincTable {
  const taps = 4 * Math.ceil(lobes / cutoff / 4);
  const values = new Float32Array(PHASES * taps);
  const row = new Float64Array(taps);
  for (let phase = 0; phase < PHASES; phase++) {
    let total = 0;
    for (let tap = 0; tap < taps; tap++) {
      const distance = tap - (taps / 2 - 1) - phase / PHASES;
      const turns = 2 * cutoff * distance;
      // Exact zeros at the crossings make a whole-sample shift an exact copy.
      const sinc = turns === 0 ? 1 : Number.isInteger(turns) ? 0 : Math.sin(Math.PI * turns) / (Math.PI * turns);
      row[tap] = sinc * besselI0(KAISER_BETA * Math.sqrt(1 - ((2 * distance) / taps) ** 2));
      total += row[tap];
    }
    for (let tap = 0; tap < taps; tap++) values[phase * taps + tap] = row[tap] / total;
  }
  return { taps, values };
}

/** A Kaiser-windowed sinc with `lobes` zero crossings each way, and its cutoff in cycles per sample. */
export function sincTable(cutoff: number, lobes: number): SincTable {
  const key = `${cutoff} ${lobes}`;
  let table = tables.get(key);
  if (!table) {
    if (tables.size >= TABLES_KEPT) tables.clear();
    table = buildTable(cutoff, lobes);
    tables.set(key, table);
  }
  return table;
}
