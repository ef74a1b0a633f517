import { COMMON_PARTS, type Problem, type ProblemPart } from '../contracts/problem.js';
import { UnsupportedError } from '../errors.js';
import type { MethodProvider } from '../plugins/plugin.js';

/** What a method supports if it declares nothing. This list never grows: such a method knows of nothing later. */
const FIRST_PARTS: readonly ProblemPart[] = ['initial', 'sources', 'times', 'receivers'];

type Method = Pick<MethodProvider, 'name' | 'supports'>;

/** Refuses any member of the problem that the method does not declare, so a new member needs no rule of its own. */
export function checkSupport(problem: Problem, method: Method, others: readonly Method[]): void {
  const given = Object.entries(problem).filter(([, value]) => (Array.isArray(value) ? value.length > 0 : value));
  const lacking = ({ supports = FIRST_PARTS }: Method): string | undefined =>
    given.find(([part]) => ![...COMMON_PARTS, ...supports].some((known) => known === part))?.[0];
  const part = lacking(method);
  if (part === undefined) return;
  const able = others.filter((other) => !lacking(other)).map(({ name }) => name);
  if (problem.components && !method.supports?.includes('components'))
    throw new UnsupportedError(
      'equation',
      `is a system, with the components ${problem.components.join(', ')}, and the method "${method.name}" solves only scalar equations. ` +
        (able.length > 0 ? `Choose from: ${able.join(', ')}.` : 'Add a method that takes systems.'),
    );
  const remedy = able.length > 0 ? `Choose from: ${able.join(', ')}.` : 'Leave it out, or add a method that does.';
  const key = part === 'sources' && problem.shot ? 'shots' : part;
  throw new UnsupportedError(key, `the method "${method.name}" does not support this part of a problem. ${remedy}`);
}
