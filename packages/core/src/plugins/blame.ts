import { CancelledError, ComputationError, FrozenwaveError, messageOf } from '../errors.js';

/** The error with the plugin's name on it. The innermost plugin keeps the blame. */
function blamed(error: unknown, plugin: string): FrozenwaveError {
  const typed = error instanceof FrozenwaveError ? error : new ComputationError(messageOf(error), { cause: error });
  if (typed.plugin !== undefined || typed instanceof CancelledError) return typed;
  typed.plugin = plugin;
  if (typed !== error) typed.message = `The plugin "${plugin}" failed: ${typed.message}`;
  return typed;
}

function isAsyncIterable(value: unknown): value is AsyncIterable<unknown> {
  return typeof value === 'object' && value !== null && Symbol.asyncIterator in value;
}

async function* guardedStream(stream: AsyncIterable<unknown>, plugin: string): AsyncIterable<unknown> {
  try {
    yield* stream;
  } catch (error) {
    throw blamed(error, plugin);
  }
}

/** Calls `work`. Errors name the plugin, also those of a promise, stream or function that it returns. */
export function callGuarded<T>(plugin: string, work: () => T): T {
  try {
    const result = work();
    if (result instanceof Promise) return result.catch((error) => Promise.reject(blamed(error, plugin))) as T;
    if (isAsyncIterable(result)) return guardedStream(result, plugin) as T;
    if (typeof result === 'function') return ((...args: unknown[]) => callGuarded(plugin, () => result(...args))) as T;
    return result;
  } catch (error) {
    throw blamed(error, plugin);
  }
}

/** A view of a plugin's product whose methods name the plugin when they fail. Calls work on batches, so this is cheap. */
export function guarded<T extends object>(product: T, plugin: string): T {
  return new Proxy(Object.create(product) as T, {
    get(_view, member) {
      const value: unknown = Reflect.get(product, member);
      if (typeof value !== 'function') return value;
      return (...args: unknown[]) => callGuarded(plugin, (): unknown => value.apply(product, args));
    },
  });
}
