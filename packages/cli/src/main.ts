#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { COMMANDS } from './registry.js';
import { harmless } from './terminal.js';

/** Replaced by the build. */
declare const PACKAGE_VERSION: string;

const words = process.argv.slice(2);
const program = new Command('frozenwave')
  .description('High-frequency waves by frozen Gaussians, Gaussian beams, finite differences and a spectral solver.')
  .version(PACKAGE_VERSION)
  .showHelpAfterError('Add --help for the usage.')
  .configureOutput({ outputError: (text, write) => write(harmless(text)) })
  .exitOverride();

// A reader that has seen enough, such as `head`, closes the pipe.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') process.exitCode = 1;
});
process.stderr.on('error', () => {});

async function main(): Promise<void> {
  const wanted = words[0] === 'help' ? words[1] : words[0];
  for (const { name, summary, load } of COMMANDS) {
    const command = program.command(name).description(summary);
    if (name === wanted) (await load()).define(command);
  }
  await program.parseAsync(words, { from: 'user' });
}

async function fail(error: unknown): Promise<void> {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
  else process.exitCode = (await import('./failure.js')).reportFailure(error, words.includes('--json'));
}

// A plugin may throw from a timer, or wait for something that never comes.
const stalled = (): void => void fail(new Error('The run stalled: a promise was never settled. Check the plugins.'));
process.on('uncaughtException', (error) => void fail(error).finally(() => process.exit()));
process.once('beforeExit', stalled);
void main()
  .catch(fail)
  .finally(() => process.off('beforeExit', stalled));
