import { roughError, type RunRecord, totalError } from '@frozenwave/core';

/** Whether a run met its tolerance, by its method's estimate. */
export function verdictOf({ settings: { method, tolerance, shard }, shots, parameters, warnings }: RunRecord): string {
  const error = totalError(parameters);
  if (error === undefined)
    return `Whether the tolerance of ${tolerance} was met is not known: ${method} gives no estimate of this error.`;
  const where = shots ? ' in the worst shot' : shard ? ' in this shard' : '';
  const estimate = `${method} estimates its error${where} at ${roughError(error)}`;
  if (!(error <= tolerance)) return `The tolerance of ${tolerance} was not met: ${estimate}.`;
  return `The tolerance of ${tolerance} was met${warnings.length > 0 ? ', apart from what the warnings say' : ''}: ${estimate}.`;
}
