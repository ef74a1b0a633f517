import type { Command } from 'commander';

interface CommandEntry {
  readonly name: string;
  readonly summary: string;
  /** Loaded only when the command is named. `define` adds its arguments, options and action. */
  readonly load: () => Promise<{ define(command: Command): void }>;
}

export const COMMANDS: readonly CommandEntry[] = [
  { name: 'run', summary: 'solve a problem', load: () => import('./commands/run.js') },
  // compare
  // converge
  // paper
  { name: 'list', summary: 'list the methods, equations and other parts', load: () => import('./commands/list.js') },
  // inspect
  // plot
  // submit
  // merge
];
