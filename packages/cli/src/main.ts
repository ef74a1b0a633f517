#!/usr/bin/env node
import { Command } from 'commander';
import { COMMANDS } from './registry.js';

/** Replaced by the build. */
declare const PACKAGE_VERSION: string;

const words = process.argv.slice(2);
const program = new Command('frozenwave')
  .description('High-frequency waves by frozen Gaussians, Gaussian beams, finite differences and a spectral solver.')
  .version(PACKAGE_VERSION)
  .showHelpAfterError('Add --help for the usage.')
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

main().catch(async (error: { code?: unknown; exitCode?: number } | undefined) => {
  const fromCommander = typeof error?.code === 'string' && error.code.startsWith('commander.');
  if (fromCommander) process.exitCode = error.exitCode === 0 ? 0 : 2;
  else process.exitCode = (await import('./failure.js')).reportFailure(error, words.includes('--json'));
});
