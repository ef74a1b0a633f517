import * as z from 'zod';
import { InputError, LimitError } from '../errors.js';
import { evaluateConstant } from '../formula/constant.js';
import { suggest } from '../text.js';

// zod would otherwise probe for `new Function`, which a content security policy reports.
z.config({ jitless: true });

/** What `eps` stands for during one `parseInput`, which is synchronous. zod passes no context to a transform. */
let epsilonInScope: number | undefined;

// Built once: every schema costs start-up time.
const anyNumber = z.number();
const numberOrFormula = z
  .union([anyNumber, z.string()], { error: 'must be a finite number, or a formula such as 1/256' })
  .transform((value, context) => {
    if (typeof value === 'number') return value;
    try {
      return evaluateConstant(value, '', epsilonInScope);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      context.addIssue({ code: 'custom', message: error.detail, params: { limit: error instanceof LimitError } });
      return z.NEVER;
    }
  });

/** A number, or a constant formula such as `1/256` or `sqrt(eps)`, that meets `rule`. */
export function numeric(rule: z.ZodNumber = anyNumber): z.ZodType<number, number | string> {
  return numberOrFormula.pipe(rule);
}

const show = (value: unknown): string =>
  typeof value === 'number' ? String(value) : (JSON.stringify(value)?.slice(0, 60) ?? typeof value);

const TYPE_NAMES: Record<string, string> = {
  array: 'a list, such as [1, 2]',
  object: 'a mapping of keys to values',
  record: 'a mapping of keys to values',
  string: 'text',
  int: 'a whole number',
  number: 'a finite number',
  boolean: 'true or false',
};

/** Words for zod's issues. A message that a schema gives for itself comes first. */
function describe(issue: z.core.$ZodRawIssue): string | undefined {
  const sized = issue.origin === 'array' ? 'must have' : 'must be';
  const got = Array.isArray(issue.input) ? `entries, but has ${issue.input.length}` : `but is ${show(issue.input)}`;
  switch (issue.code) {
    case 'invalid_type':
      return `must be ${TYPE_NAMES[issue.expected] ?? issue.expected}, but is ${show(issue.input)}`;
    case 'invalid_union': {
      const types = issue.errors.flat().flatMap((inner) => (inner.code === 'invalid_type' ? [inner.expected] : []));
      const names = [...new Set(types.map((type) => TYPE_NAMES[type] ?? type))];
      return names.length > 0 ? `must be ${names.join(' or ')}, but is ${show(issue.input)}` : undefined;
    }
    case 'too_small':
      return `${sized} ${issue.inclusive ? 'at least' : 'above'} ${issue.minimum}${sized === 'must be' ? ',' : ''} ${got}`;
    case 'too_big':
      return `${sized} ${issue.inclusive ? 'at most' : 'below'} ${issue.maximum}${sized === 'must be' ? ',' : ''} ${got}`;
    case 'invalid_value':
      return `cannot be ${show(issue.input)}. ${suggest(String(issue.input), issue.values.map(String))}`;
    case 'unrecognized_keys':
      return `is an unknown key. ${suggest(issue.keys[0], Object.keys((issue.inst as z.ZodObject).shape ?? {}))}`;
    default:
      return undefined;
  }
}

/** A union hides the issues of its options: take those of the option whose type the value has. */
function innermost(issue: z.core.$ZodIssue): z.core.$ZodIssue {
  if (issue.code !== 'invalid_union') return issue;
  const fitting = issue.errors.find((issues) =>
    issues.every((inner) => inner.path.length > 0 || inner.code !== 'invalid_type'),
  );
  if (!fitting) return issue;
  const inner = mostTelling(fitting);
  return { ...inner, path: [...issue.path, ...inner.path] };
}

/** A misspelt key also leaves a key missing; the misspelling is the news. */
function mostTelling(issues: readonly z.core.$ZodIssue[]): z.core.$ZodIssue {
  return innermost(issues.find((issue) => issue.code === 'unrecognized_keys') ?? issues[0]);
}

function parseWith<T>(schema: z.ZodType<T>, value: unknown, epsilon?: number): z.ZodSafeParseResult<T> {
  const outer = epsilonInScope;
  epsilonInScope = epsilon;
  try {
    return schema.safeParse(value, { error: describe });
  } finally {
    epsilonInScope = outer;
  }
}

/**
 * Checks `value`, which stands at `key`, and throws an `InputError` that names the place of the first fault.
 * With an `epsilon`, its numbers may be formulas in `eps`.
 */
export function parseInput<T>(schema: z.ZodType<T>, value: unknown, key: string, epsilon?: number): T {
  const result = parseWith(schema, value, epsilon);
  if (result.success) return result.data;
  const issue = mostTelling(result.error.issues);
  const path = issue.code === 'unrecognized_keys' ? [...issue.path, issue.keys[0]] : issue.path;
  const steps = path.map((step) => (typeof step === 'number' ? `[${step}]` : `.${String(step)}`));
  const place = (key + steps.join('')).replace(/^\./, '') || 'problem';
  const found = path.reduce<unknown>((part, step) => (part as Record<PropertyKey, unknown> | undefined)?.[step], value);
  if (found === undefined && issue.code !== 'custom' && issue.code !== 'unrecognized_keys')
    throw new InputError(place, 'is missing. Add it.');
  const Kind = issue.code === 'custom' && issue.params?.limit === true ? LimitError : InputError;
  throw new Kind(place, /[.?]$/.test(issue.message) ? issue.message : `${issue.message}.`);
}
