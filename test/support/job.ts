import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';
import type { Job } from '../../core/base/job.ts';
import { inlinePool } from '../../core/jobs/pool.ts';
import { runJob } from '../../core/jobs/run-job.ts';

/** Runs work with its tasks on the test's own thread. */
export function inline<Result>(work: (job: Job) => Promise<Result>) {
  return runJob({ pool: inlinePool }, work);
}

/** A folder that lasts as long as the test file. Call it at the top level. */
export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'eomap-test-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
