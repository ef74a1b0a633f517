import { InputError, LimitError, LIMITS, type ProblemInput } from '@frozenwave/core';
import { decodeText, looksLikeText } from './text/decode.js';

/**
 * Reads a problem file, YAML or JSON, in any usual encoding. `name` is what errors call it.
 * This checks the syntax; the solver checks the keys.
 */
export async function parseProblem(content: Uint8Array | string, name = 'problem'): Promise<ProblemInput> {
  if (content.length > LIMITS.problemFileBytes)
    throw new LimitError(
      name,
      `has ${content.length} bytes, past the limit of ${LIMITS.problemFileBytes} for a problem file. Put long lists in data files.`,
    );
  if (typeof content !== 'string' && !looksLikeText(content))
    throw new InputError(name, 'is not text. Give a problem file in YAML or JSON.');
  const text = decodeText(content);
  if (text.split(/[\n,:]/, LIMITS.problemFileEntries + 1).length > LIMITS.problemFileEntries)
    throw new LimitError(
      name,
      `has more than ${LIMITS.problemFileEntries} lines, keys and items, which is the limit. Put long lists in data files.`,
    );
  const { parseYaml } = await import('./text/yaml.js');
  const problem = parseYaml(text, name);
  if (problem === null) throw new InputError(name, 'is empty. A problem needs keys such as `medium` and `initial`.');
  if (typeof problem !== 'object' || Array.isArray(problem))
    throw new InputError(name, 'is not a problem file: it must be a mapping with keys such as `medium` and `initial`.');
  return problem;
}
