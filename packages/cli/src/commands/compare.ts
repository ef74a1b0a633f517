import { type Command, Option } from 'commander';
import { compare, comparisonReport, otherMethods } from '@frozenwave/study';
import { commandSolver, openJob } from '../job.js';
import { commaList } from '../options.js';
import { presentStudy } from '../study/output.js';
import { SERVE_FLAG, serveOneRun } from '../study/own-process.js';
import { addStudyOptions, judgeRows, type StudyFlags, studyOptions } from '../study/session.js';

async function run(path: string, flags: StudyFlags & { readonly serveOneRun?: boolean }): Promise<void> {
  if (flags.serveOneRun) return serveOneRun(path, flags.plugin);
  const methods = flags.methods ?? otherMethods(await commandSolver(flags.plugin), flags.reference);
  const job = await openJob(path, flags, methods);
  const comparison = await compare(job.solver, job.problem, { ...(await studyOptions(job, flags)), methods });
  const { fields: _fields, ...outcome } = comparison;
  await presentStudy('compare', comparisonReport(comparison), outcome, flags);
  judgeRows(comparison.rows, flags);
}

export function define(command: Command): void {
  command.option('--methods <names>', 'separated by commas (default: all but the reference)', commaList);
  addStudyOptions(command, { method: false }).addOption(new Option(SERVE_FLAG).hideHelp()).action(run);
}
