// From the flags to a solver, a problem and its settings.
import { applyOverride, InputError, type Job, type Settings, type Solver } from '@frozenwave/core';
import { createSolver } from '@frozenwave/frozenwave';
import { FolderFiles, type LoadedProblem, loadProblem, nodeFiles, nodeThreads } from '@frozenwave/node';
import { parseValue, type SolverFlags } from './options.js';
import { loadPlugins } from './plugins.js';
import { warn } from './terminal.js';

export interface OpenJob extends Job {
  readonly solver: Solver;
  /** The folder to which the problem's paths are relative, and the files that were read from it. */
  readonly folder: string;
  readonly files: FolderFiles;
}

/** A solver with the built-in plugins, threads, the files of a folder, and the plugins that `--plugin` names. */
export async function commandSolver(plugins?: readonly string[], files: FolderFiles | string = '.'): Promise<Solver> {
  return createSolver({ plugins: [nodeThreads(), nodeFiles(files), ...(await loadPlugins(plugins))] });
}

/** Flags come before the settings of an earlier run. Another method needs another reconstructor. */
function settingsFrom(earlier: Settings, flags: SolverFlags): Settings {
  const settings: Record<string, unknown> = { ...earlier };
  if (flags.method !== undefined && flags.method !== earlier.method) delete settings.reconstructor;
  for (const name of ['method', 'integrator', 'reconstructor', 'tolerance', 'threads', 'force'] as const)
    if (flags[name] !== undefined) settings[name] = flags[name];
  return settings;
}

export function parseAssignment(text: string): { key: string; value: unknown } {
  const sign = text.indexOf('=');
  if (sign < 1) throw new InputError('--set', `"${text}" is not KEY=VALUE. Write it like --set epsilon=1/512.`);
  const key = text.slice(0, sign).trim();
  return { key, value: parseValue(text.slice(sign + 1), key) };
}

/** Loads a problem file or an earlier run, and applies the flags. Bare options go to `methods`, or to the chosen one. */
export async function openJob(
  source: string | LoadedProblem,
  flags: SolverFlags,
  methods?: readonly string[],
): Promise<OpenJob> {
  const { problem, settings, baseFolder, plugins, warnings } =
    typeof source === 'string' ? await loadProblem(source) : source;
  for (const { message, code } of warnings) warn(message, code);
  const files = new FolderFiles(baseFolder);
  const solver = await commandSolver(flags.plugin, files);
  for (const name of plugins.filter((recorded) => !solver.plugins.includes(recorded)))
    warn(`the recorded run had the plugin "${name}", and files never load code. If it matters, add it with --plugin.`);
  let job: Job = { problem, settings: settingsFrom(settings, flags) };
  for (const { key, value } of (flags.set ?? []).map(parseAssignment))
    job = applyOverride(job, key, value, solver, methods);
  return { ...job, solver, folder: baseFolder, files };
}
