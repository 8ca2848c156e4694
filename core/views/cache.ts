import { CancelledError } from '../base/errors.ts';
import { splitArrays } from '../base/wire.ts';

interface Entry {
  readonly result: Promise<unknown>;
  bytes: number;
}

/** Results of slow work, of which the least recently used go once their arrays pass a budget. */
export class ResultCache {
  readonly budgetBytes: number;
  readonly #entries = new Map<string, Entry>();

  constructor(budgetBytes: number) {
    this.budgetBytes = budgetBytes;
  }

  /** `key` is plain data, and names all that the result depends on. Callers that ask at once share one run. */
  async get<Result>(key: unknown, make: () => Promise<Result>): Promise<Result> {
    const name = JSON.stringify(key);
    const known = this.#entries.get(name);
    if (!known) return this.#start(name, make);
    this.#entries.delete(name);
    this.#entries.set(name, known);
    try {
      return (await known.result) as Result;
    } catch (error) {
      // The caller that started the run gave up on it; this one has not.
      if (error instanceof CancelledError) return this.get(key, make);
      throw error;
    }
  }

  async #start<Result>(name: string, make: () => Promise<Result>): Promise<Result> {
    const entry = { result: make(), bytes: 0 };
    this.#entries.set(name, entry);
    try {
      const result = await entry.result;
      const { json, arrays } = splitArrays(result);
      entry.bytes = arrays.reduce((total, array) => total + array.byteLength, json.length);
      this.#trim();
      return result;
    } catch (error) {
      this.#entries.delete(name);
      throw error;
    }
  }

  #trim(): void {
    let kept = 0;
    for (const [name, { bytes }] of [...this.#entries].reverse()) {
      if (bytes > 0 && kept + bytes > this.budgetBytes) this.#entries.delete(name);
      else kept += bytes;
    }
  }
}
