import { expect, test } from 'vitest';
import type { Resources } from '../../core/jobs/resources.ts';
import { JobRunner } from '../../core/workbench/service/job-runner.ts';

test('views get as many threads as the resources of the moment allow', async () => {
  let resources: Resources = {};
  const runner = new JobRunner({ resources: () => resources }, () => undefined);
  const threadsWith = (chosen: Resources) => {
    resources = chosen;
    return runner.view((job) => Promise.resolve(job.threads), {});
  };
  try {
    expect(await threadsWith({ memory: '512MB' })).toBe(1);
    expect(await threadsWith({ memory: '2GB' })).toBe(2);
    expect(await threadsWith({ memory: '2GB', threads: 1 })).toBe(1);
  } finally {
    await runner.close();
  }
});
