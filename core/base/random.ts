/** A seeded stream of random numbers, the same on every machine. */
export interface Random {
  /** From `low` up to, but never at, `high`. */
  uniform(low?: number, high?: number): number;
  /** A whole number from 0 to `count - 1`. */
  integer(count: number): number;
  /** Gaussian, with mean 0 and deviation 1. */
  normal(): number;
}

const GOLDEN_STEP = 0x9e3779b9;

/** Spreads every bit of a 32-bit word over all the others. */
function scramble(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x21f0aaad);
  word = Math.imul(word ^ (word >>> 15), 0x735a2d97);
  return (word ^ (word >>> 15)) >>> 0;
}

/** Streams of one seed are independent, so a trace can have its own and be made on any thread. */
export function createRandom(seed: number, stream = 0): Random {
  const key = scramble(scramble(seed + GOLDEN_STEP) + stream);
  let counter = key;
  const next = (): number => {
    counter = (counter + GOLDEN_STEP) | 0;
    return scramble(scramble(counter) ^ key) / 2 ** 32;
  };
  return {
    uniform: (low = 0, high = 1) => low + (high - low) * next(),
    integer: (count) => Math.floor(count * next()),
    normal: () => Math.sqrt(-2 * Math.log(1 - next())) * Math.cos(2 * Math.PI * next()),
  };
}

/** `count` different whole numbers below `total`, in random order. */
export function chooseDistinct(random: Random, total: number, count: number): number[] {
  const pool = Array.from({ length: total }, (_, index) => index);
  for (let k = 0; k < Math.min(count, total); k++) {
    const other = k + random.integer(total - k);
    [pool[k], pool[other]] = [pool[other], pool[k]];
  }
  return pool.slice(0, count);
}
