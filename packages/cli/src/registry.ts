import type { Command } from 'commander';

interface CommandEntry {
  readonly name: string;
  readonly summary: string;
  /** Loaded only when the command is named. `define` adds its arguments, options and action. */
  readonly load: () => Promise<{ define(command: Command): void }>;
}

export const COMMANDS: readonly CommandEntry[] = [
  { name: 'init', summary: 'copy an example to start from', load: () => import('./commands/init.js') },
  { name: 'run', summary: 'solve a problem', load: () => import('./commands/run.js') },
  { name: 'compare', summary: 'hold several methods against a reference', load: () => import('./commands/compare.js') },
  {
    name: 'converge',
    summary: 'vary one key, and fit the order of the error',
    load: () => import('./commands/converge.js'),
  },
  {
    name: 'paper',
    summary: 'recompute the numerical examples of the FGA paper',
    load: () => import('./commands/paper.js'),
  },
  { name: 'list', summary: 'list the methods, equations and other parts', load: () => import('./commands/list.js') },
  {
    name: 'inspect',
    summary: "print a model's shape, extent and range, and draw it",
    load: () => import('./commands/inspect.js'),
  },
  { name: 'plot', summary: 'draw a result folder again', load: () => import('./commands/plot.js') },
  { name: 'submit', summary: 'send the shards of a problem to Slurm', load: () => import('./commands/submit.js') },
  { name: 'merge', summary: 'add up the shards of a problem', load: () => import('./commands/merge.js') },
];
