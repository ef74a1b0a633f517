// Preloaded into a measured process: leaves its peak resident size, in bytes, where the benchmark looks for it.
const fs = require('node:fs');

/** On Linux `maxRSS` starts from the size of the parent, and VmHWM does not. */
function peakKilobytes() {
  const status = fs.existsSync('/proc/self/status') ? fs.readFileSync('/proc/self/status', 'latin1') : '';
  return Number(/^VmHWM:\s+(\d+)/m.exec(status)?.[1] ?? process.resourceUsage().maxRSS);
}

if (require('node:worker_threads').isMainThread)
  process.on('exit', () => fs.writeFileSync(process.env.PEAK_MEMORY_FILE, `${1024 * peakKilobytes()}`));
