import { closeSync, openSync, readSync, writeSync } from 'node:fs';
import { sharedArray } from './arrays.ts';
import { divert, isDiverting } from './diverted-writes.ts';
import { explainFileError } from './errors.ts';
import type { Job } from './job.ts';

/** Floats that all of a job's tasks can reach: shared memory where there is room, or the path of a scratch file. */
export type FloatBuffer = Float32Array | string;

/** Every job on a cluster loads all of the shared memory, but reads only its own part of a file. */
const CLUSTER_BYTES = 2 ** 25;

/**
 * In memory if it takes at most `memoryShare` of what is left of the job's bound. What was never written reads as
 * zeros.
 */
export function createFloatBuffer(job: Job, floats: number, memoryShare: number): FloatBuffer {
  const room = memoryShare * (job.memoryBytes - process.memoryUsage.rss());
  const fits = 4 * floats <= Math.min(room, job.isOnCluster ? CLUSTER_BYTES : Infinity);
  return fits ? sharedArray(Float32Array, floats) : job.scratchFile(4 * floats);
}

/** Copies `values` to or from the buffer, at a place counted in floats. */
export type Move = (values: Float32Array, place: number) => void;

function withFile(path: string, action: 'read' | 'write', work: (descriptor: number) => void): void {
  const descriptor = openSync(path, action === 'read' ? 'r' : 'r+');
  try {
    work(descriptor);
  } catch (error) {
    throw explainFileError(error, action, `the scratch file ${path}`);
  } finally {
    closeSync(descriptor);
  }
}

export function readingFrom(buffer: FloatBuffer, work: (read: Move) => void): void {
  if (typeof buffer !== 'string')
    return work((values, place) => values.set(buffer.subarray(place, place + values.length)));
  withFile(buffer, 'read', (descriptor) =>
    work((values, place) => values.fill(0, readSync(descriptor, values, 0, values.byteLength, 4 * place) / 4)),
  );
}

export function writingTo(buffer: FloatBuffer, work: (write: Move) => void): void {
  if (typeof buffer !== 'string') return work((values, place) => buffer.set(values, place));
  if (isDiverting()) return work((values, place) => divert(buffer, values, 4 * place));
  withFile(buffer, 'write', (descriptor) =>
    work((values, place) => {
      // A nearly full disk takes part of a write without an error.
      for (let done = 0; done < values.byteLength;) {
        done += writeSync(descriptor, values, done, values.byteLength - done, 4 * place + done);
      }
    }),
  );
}
