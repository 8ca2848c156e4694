import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: { include: ['test/slurm/*.slurm.ts'], testTimeout: 300_000, hookTimeout: 120_000 },
});
