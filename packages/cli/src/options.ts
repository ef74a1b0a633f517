// The options that several commands share.
import type { Command } from 'commander';
import { parse } from 'yaml';
import { InputError, LIMITS, messageOf, type Shard } from '@frozenwave/core';

export interface SolverFlags {
  readonly method?: string;
  readonly tolerance?: string;
  readonly integrator?: string;
  readonly reconstructor?: string;
  readonly set?: readonly string[];
  readonly plugin?: readonly string[];
  readonly threads?: string;
  readonly force?: boolean;
}

export interface OutputFlags {
  readonly out: string;
  readonly plot: boolean;
  readonly quiet?: boolean;
  readonly json?: boolean;
}

export interface ResultFlags extends OutputFlags {
  readonly export?: readonly string[];
}

/** Collects an option that may be given many times. */
export function repeated(text: string, earlier: readonly string[] = []): string[] {
  return [...earlier, text];
}

/** Collects an option that takes `a,b,c`. */
export function commaList(text: string, earlier: readonly string[] = []): string[] {
  const items = text.split(',').map((item) => item.trim());
  return [...earlier, ...items.filter((item) => item !== '')];
}

export function addPluginOption(command: Command): Command {
  return command.option('--plugin <module>', 'load a plugin from a file or a package; may be repeated', repeated);
}

export function addSetOption(command: Command): Command {
  return command.option('--set <key=value>', 'change a key of the problem or an option; may be repeated', repeated);
}

export function addSolverOptions(command: Command, { method = true }: { method?: boolean } = {}): Command {
  if (method) command.option('--method <name>', 'fga (default), gbm, fd, spectral, auto, or one from a plugin');
  command
    .option('--tolerance <number>', 'the numerical error to aim for, in relative L2 norm (default: 1e-3)')
    .option('--integrator <name>', 'the scheme that advances rays; see `frozenwave list`')
    .option('--reconstructor <name>', 'how the field is summed; see `frozenwave list`')
    .option('--threads <count>', 'use at most this many threads (default: all cores)');
  return addPluginOption(addSetOption(command));
}

export function addOutputOptions(command: Command): Command {
  return command
    .option('--out <folder>', 'where the results go', 'out')
    .option('--no-plot', 'draw no pictures')
    .option('--quiet', 'print only warnings and errors')
    .option('--json', 'print the outcome as JSON on standard output');
}

export function addResultOptions(command: Command): Command {
  const description = 'also write csv, segy or vtk; separate several with commas';
  return addOutputOptions(command).option('--export <formats>', description, commaList);
}

/** A value as a problem file would hold it: a number, a formula, `[1, 2]` or `{ file: model.npy }`. */
export function parseValue(text: string, key: string): unknown {
  if (text.trim() === '') throw new InputError(key, 'has no value. Give one, or null to remove the key.');
  try {
    return parse(text, { maxAliasCount: LIMITS.yamlAliases, logLevel: 'error' });
  } catch (error) {
    const cause = messageOf(error).split(/ at line|\n/)[0];
    throw new InputError(key, `its value is not valid YAML (${cause}). Write it as in a problem file.`);
  }
}

/** `I/N`, counted from 1. */
export function parseShard(text: string): Shard {
  const [, place, count] = (/^(\d{1,9})\/(\d{1,9})$/.exec(text) ?? []).map(Number);
  if (!(place >= 1 && place <= count))
    throw new InputError('--shard', `is "${text}", but must be I/N with I from 1 to N, such as 2/8.`);
  return { index: place - 1, count };
}
