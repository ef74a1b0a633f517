// Preloaded into a measured process: leaves its peak resident size, in bytes, where the benchmark looks for it.
if (require('node:worker_threads').isMainThread)
  process.on('exit', () =>
    require('node:fs').writeFileSync(process.env.PEAK_MEMORY_FILE, `${1024 * process.resourceUsage().maxRSS}`),
  );
