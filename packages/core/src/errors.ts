/** The base of every error that frozenwave raises on purpose. */
export class FrozenwaveError extends Error {
  override name = 'FrozenwaveError';
  /** The plugin in which it arose, if any. */
  plugin?: string;
}

/** The input is wrong. The message starts with `key`, the place; `detail` gives the cause and the remedy. */
export class InputError extends FrozenwaveError {
  override name = 'InputError';
  constructor(
    readonly key: string,
    readonly detail: string,
  ) {
    super(`${key}: ${detail}`);
  }
}

/** The method cannot take this problem. */
export class UnsupportedError extends InputError {
  override name = 'UnsupportedError';
}

/** The input, or the work that it asks for, is past a stated limit. */
export class LimitError extends InputError {
  override name = 'LimitError';
}

/** The input was accepted, but the computation failed. */
export class ComputationError extends FrozenwaveError {
  override name = 'ComputationError';
}

/** The run's `AbortSignal` fired. */
export class CancelledError extends FrozenwaveError {
  override name = 'AbortError';
  constructor(message = 'The run was cancelled.') {
    super(message);
  }
}

/** An error as it crosses between threads, where classes are lost. */
export interface PlainError {
  readonly name: string;
  readonly message: string;
  readonly key?: string;
  readonly detail?: string;
  readonly plugin?: string;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function toPlainError(error: unknown): PlainError {
  if (!(error instanceof FrozenwaveError)) return { name: 'ComputationError', message: messageOf(error) };
  const place = error instanceof InputError ? { key: error.key, detail: error.detail } : {};
  return { name: error.name, message: error.message, plugin: error.plugin, ...place };
}

export function fromPlainError({ name, message, key, detail, plugin }: PlainError): FrozenwaveError {
  if (name === 'AbortError') return new CancelledError(message);
  const Kind = { UnsupportedError, LimitError }[name] ?? InputError;
  const error = key === undefined ? new ComputationError(message) : new Kind(key, detail ?? '');
  return Object.assign(error, { message, plugin });
}
