import 'reflect-metadata';
import { container as root, type DependencyContainer, type InjectionToken } from 'tsyringe';
import type { InitialData } from '../contracts/initial-data.js';
import type { Integrator } from '../contracts/integrator.js';
import type { Medium } from '../contracts/medium.js';
import type { Propagator, Reconstructor } from '../contracts/method.js';
import type { ThreadSource } from '../threads/workers.js';
import type { DataReader, FileSource } from './plugin.js';

function token<T>(name: string): InjectionToken<T> {
  return Symbol.for(`frozenwave.${name}`);
}

/** What is registered under one of these in a solver's container takes the place of the part chosen by name. */
export const TOKENS = {
  medium: token<Medium>('medium'),
  initialData: token<InitialData>('initialData'),
  propagator: token<Propagator>('propagator'),
  integrator: token<Integrator>('integrator'),
  reconstructor: token<Reconstructor>('reconstructor'),
  files: token<FileSource>('files'),
  dataReader: token<DataReader>('dataReader'),
  threads: token<ThreadSource>('threads'),
} as const;

/** The name under which a record lists a part that came from the container. */
export const SWAPPED = 'swapped';

export function createContainer(): DependencyContainer {
  return root.createChildContainer();
}

export function resolveIfRegistered<T>(container: DependencyContainer, key: InjectionToken<T>): T | undefined {
  return container.isRegistered(key, true) ? container.resolve(key) : undefined;
}
