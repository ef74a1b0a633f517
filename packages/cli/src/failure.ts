import { CancelledError, FrozenwaveError, InputError, messageOf, toPlainError } from '@frozenwave/core';
import { interruptExitCode } from './interrupt.js';
import { outsidePlugins } from './plugins.js';
import { note, printJson, sendEvent } from './terminal.js';

/** Says what went wrong, without a stack trace, and gives the exit code. */
export function reportFailure(error: unknown, json: boolean): number {
  const message = messageOf(error);
  const plugin = error instanceof FrozenwaveError ? error.plugin : undefined;
  const unnamed = plugin !== undefined && outsidePlugins.has(plugin) && !message.includes(`plugin "${plugin}"`);
  if (!sendEvent('error', toPlainError(error)))
    note(`error: ${message}${unnamed ? ` (from the plugin "${plugin}")` : ''}`);
  if (process.env.FROZENWAVE_DEBUG) console.error(error);
  if (json) printJson({ error: toPlainError(error) });
  if (error instanceof CancelledError) return interruptExitCode();
  return error instanceof InputError ? 2 : 1;
}
