import { defineConfig } from 'vitest/config';

export default defineConfig({
  // The timeout only ends a hang: speed is measured by the benchmark.
  test: { include: ['test/**/*.test.ts'], testTimeout: 180_000, hookTimeout: 180_000, maxWorkers: '100%' },
});
