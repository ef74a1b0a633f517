// npm run bench [-- SECTION... PROBLEM.yaml...]. Every figure is a ratio, or stands beside its rival, from this one run.
// It needs an idle machine and a C compiler with OpenMP. Problems that are named go to the section `models`.
import path from 'node:path';
import { prepare } from '../scripts/workspace/prepare.mjs';

const SECTIONS = [
  'shots',
  'boundaries',
  'systems',
  'races',
  'order',
  'scaling',
  'models',
  'frequency',
  'throughput',
  'readers',
  'movies',
  'rays',
  'constants',
  'forecasts',
  'sweep',
  'estimates',
];

const words = process.argv.slice(2);
const problems = words
  .filter((word) => !SECTIONS.includes(word))
  .map((word) => path.resolve(process.env.INIT_CWD ?? '.', word));
const named = SECTIONS.filter((name) => words.includes(name) || (name === 'models' && problems.length > 0));

prepare();
for (const name of named.length > 0 ? named : SECTIONS)
  await (await import(`./sections/${name}.mjs`)).default(problems);
