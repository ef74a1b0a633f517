// The build's rewriting of `const [a, b] = [x, y]`.
import { runInThisContext } from 'node:vm';
import { expect, it } from 'vitest';
import { splitPairs } from '../scripts/build/split-pairs.mjs';

const run = (code: string) => runInThisContext(`(() => { ${code} })()`);

it.each([
  ['declarations', 'const [a, b] = [1, 2], c = a + b; let [d] = [(a, c)]; return [a, b, c, d];'],
  ['a swap', 'let a = 1, b = 2; [a, b] = [b, a]; return [a, b];'],
  ['members, in their order', 'const o = [5, 6]; let i = 0; [o[i++], o[i++]] = [o[1], o[0] + i]; return [o, i];'],
  ['patterns', 'let x, y; const [{ a }, [b = 4]] = [{ a: 1 }, []]; [{ x }, y] = [{ x: b }, a]; return [x, y];'],
  ['nested pairs', 'const [f, g] = [() => { const [a, b] = [1, 2]; return a - b; }, 3]; return f() * g;'],
  [
    'a branch',
    'let a = 0, b = 0; for (let [i, n] = [0, 3]; i < n; i++) if (i) [a, b] = [b, i]; else a--; return [a, b];',
  ],
  ['text beyond ASCII', 'const [a, b] = ["ω😀", "é"]; const [c, d] = [b, a]; return c + d;'],
])('keeps the meaning of %s', (_name, code) => {
  const rewritten = splitPairs(code);
  expect(rewritten).not.toMatch(/\] = \[[^\]]/);
  expect(run(rewritten)).toEqual(run(code));
});

it.each([
  'const [a, b = 2] = [1, undefined];',
  'const [a, ...rest] = [1, 2];',
  'const [a, b] = [...c, 1];',
  'const [a] = [1, f()];',
  'const [, b] = [f(), 2];',
  'var [a, b] = [b, a];',
  'c = [a, b] = [1, 2];',
])('leaves %s alone', (code) => expect(splitPairs(code)).toBe(code));
