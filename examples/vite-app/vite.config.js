const policy = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; img-src data:";

export default {
  worker: { format: 'es' },
  // The package needs no pre-bundling, which would reload the page when the worker first starts.
  optimizeDeps: { exclude: ['frozenwave'] },
  // Not needed: it shows that the solver runs under a policy that forbids eval.
  preview: { headers: { 'Content-Security-Policy': policy } },
};
