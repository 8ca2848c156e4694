import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

/** Bytes by which the process may grow before a thread collects. */
const SLACK = 96 * 2 ** 20;

/** Collecting takes time, so none is done in a process that is under this share of its bound. */
const ROOMY_SHARE = 1 / 3;

/** The memory bound of the latest job, in bytes. Workers get it with each task. */
export const processBound = { bytes: 0 };

let leastSince = Infinity;
let collect: ((options?: object) => void) | undefined;

/**
 * Collects this thread's garbage if the process has grown, or is about to. The engine does not count shared memory, so a table that is
 * no longer used would otherwise stay for as long as any thread that once saw it makes little garbage of its own.
 */
export function limitGarbage(comingBytes = 0): void {
  const bytes = process.memoryUsage.rss();
  leastSince = Math.min(leastSince, bytes);
  if (bytes + comingBytes < Math.max(leastSince + SLACK, ROOMY_SHARE * processBound.bytes)) return;
  if (!collect) {
    setFlagsFromString('--expose-gc');
    collect = runInNewContext('gc') as (options?: object) => void;
  }
  // The slower kind also hands back the engine's own spare room, which reaches 130 MB on the main thread.
  if (comingBytes > 2 * SLACK) collect({ type: 'major', flavor: 'last-resort' });
  else collect();
  leastSince = process.memoryUsage.rss();
}
