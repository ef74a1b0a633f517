import { LimitError, LIMITS } from '@frozenwave/core';
import { expect, test } from 'vitest';
import { parseProblem } from './problem-file.js';

const PROBLEM = { epsilon: 0.001, medium: { speed: '1 + x*x' }, times: [0.5, 1] };
const YAML = 'epsilon: 1e-3 # é\nmedium:\n  speed: 1 + x*x\ntimes: [0.5, 1]\n';

test.each([
  ['YAML', YAML],
  ['JSON', JSON.stringify(PROBLEM, null, '\t')],
  ['JSON with comments', `// a "lens"\n${JSON.stringify(PROBLEM, null, 1).replace(',', ', // small')}`],
  ['a Markdown fence', `\`\`\`yaml\n${YAML}\`\`\`\n`],
  ['CR', YAML.replaceAll('\n', '\r')],
  ['tabs', YAML.replace('  ', '\t')],
  ['no-break spaces', YAML.replaceAll(' ', '\u00a0')],
  ['an ordered mapping', '--- !!omap\n- epsilon: 1e-3\n- medium: !!pairs [speed: 1 + x*x]\n- times: [0.5, 1]'],
  ['a tagged merge', YAML.replace('speed: 1 + x*x', '!!merge <<: { speed: 1 + x*x }')],
  ['the tags of PyYAML', `%YAML 1.1\n---\n${YAML.replace('[0.5, 1]', '!!python/tuple [!!float "0.5", !!float 1]')}`],
  ['document marks', `---\n${YAML}---\n`],
  ['UTF-8 with a mark', Buffer.from(`\ufeff${YAML}`)],
  ['UTF-16', Buffer.from(`\ufeff${YAML.replaceAll('\n', '\r\n')}`, 'utf16le')],
  ['UTF-16, big-endian with no mark', Buffer.from(YAML, 'utf16le').swap16()],
  ['Latin-1', Buffer.from(YAML, 'latin1')],
])('%s', async (_, content) => expect(await parseProblem(content)).toEqual(PROBLEM));

test('aliases and merges', async () => {
  expect(await parseProblem('a: &w { type: ricker, f: 1 }\nb: { f: 2, <<: *w }\nc: *w')).toEqual({
    a: { type: 'ricker', f: 1 },
    b: { type: 'ricker', f: 2 },
    c: { type: 'ricker', f: 1 },
  });
});

test.each([
  ['a: 1\nb:\n  c: 1\n  c: 2', 'p.yaml: line 4, column 3: the key "c" is given twice'],
  ['{"a": 1, "a": 2}', 'line 1, column 10'],
  ['{"__proto__": {"x": 1}}', '`__proto__` cannot be a key'],
  ['a: [1, 2\nb: 3', 'line 2, column 1'],
  ['a: { step: 0,5 }', 'decimals with a point'],
  ['a: { step:1 }', 'a space after the colon'],
  ['a: &a [*a]', 'no complete value is called &a'],
  ['a: !!js/function f', 'line 1, column 4'],
  ['a: 1\n---\na: 2', 'line 3, column 1: a second document'],
  ['a: !!omap [b: 1, b: 2]', 'the key "b" is given twice'],
  ['a: !!omap [1]', 'line 1, column 12: each item'],
  ['a: !!omap { b: 1 }', 'line 1, column 4'],
  ['a: !!set { b }', 'Remove the tag'],
  ['a: !!binary AAAA', 'Remove the tag'],
  ['a: !!timestamp 2020-01-01', 'Remove the tag'],
  ['# nothing', 'is empty'],
  ['[1, 2]', 'must be a mapping'],
])('%j is refused', (text, message) => expect(parseProblem(text, 'p.yaml')).rejects.toThrow(message));

const doubling = Array.from({ length: 40 }, (_, i) => `k${i + 1}: &a${i + 1} [*a${i}, *a${i}]`).join('\n');
test.each([
  ['size', `# ${'x'.repeat(LIMITS.problemFileBytes)}`],
  ['entries', `times: [${'1,'.repeat(LIMITS.problemFileEntries)}]`],
  ['brackets', '['.repeat(1e6)],
  ['block nesting', '- '.repeat(1e5)],
  ['aliases', `a: &a 1\nb: [${'*a, '.repeat(LIMITS.yamlAliases + 1)}]`],
  ['expansion', `k: &a0 1\n${doubling}`],
])('the limit on %s', (_, text) => expect(parseProblem(text)).rejects.toThrow(LimitError));
