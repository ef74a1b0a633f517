import { type Command, Option } from 'commander';
import { InputError } from '@frozenwave/core';
import { converge, convergenceReport, type ConvergeOptions, methodToVary } from '@frozenwave/study';
import { commandSolver, openJob } from '../job.js';
import { commaList, parseValue, repeated } from '../options.js';
import { presentStudy } from '../study/output.js';
import { addStudyOptions, judgeRows, type StudyFlags, studyOptions } from '../study/session.js';

/** Splits at the commas that stand outside all brackets, so that a value may be a list or a formula. */
function splitValues(text: string): string[] {
  const values = [''];
  let depth = 0;
  for (const character of text) {
    depth += Number('([{'.includes(character)) - Number(')]}'.includes(character));
    if (character === ',' && depth === 0) values.push('');
    else values[values.length - 1] += character;
  }
  return values.filter((value) => value.trim() !== '');
}

function parseVary([text, ...others]: readonly string[]): ConvergeOptions['vary'] {
  if (others.length > 0) throw new InputError('--vary', 'is given more than once. Vary one key, and --set the others.');
  const sign = text.indexOf('=');
  if (sign < 1) throw new InputError('--vary', `"${text}" is not KEY=V1,V2. Write it like --vary epsilon=1/64,1/128.`);
  const key = text.slice(0, sign).trim();
  return { key, values: splitValues(text.slice(sign + 1)).map((value) => parseValue(value, key)) };
}

async function run(path: string, flags: StudyFlags & { readonly vary: string[] }): Promise<void> {
  const vary = parseVary(flags.vary);
  const methods =
    flags.methods ??
    (flags.method === undefined
      ? [methodToVary(await commandSolver(flags.plugin), vary.key)]
      : commaList(flags.method));
  const job = await openJob(path, { ...flags, method: undefined }, methods);
  const convergence = await converge(job.solver, job.problem, { ...(await studyOptions(job, flags)), methods, vary });
  await presentStudy('converge', convergenceReport(convergence), convergence, flags);
  judgeRows(convergence.rows, flags);
}

export function define(command: Command): void {
  const methods = new Option('--methods <names>', 'several methods, separated by commas').argParser(commaList);
  command
    .requiredOption('--vary <key=v1,v2,...>', 'epsilon, tolerance, or any other key that --set takes', repeated)
    .addOption(methods.conflicts('method'));
  addStudyOptions(command, { method: true }).action(run);
}
