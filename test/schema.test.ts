import fs from 'node:fs';
import path from 'node:path';
import { Ajv } from 'ajv';
import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { frozenwave, ROOT } from './support/command.js';

const read = (file: string): string => fs.readFileSync(path.join(ROOT, file), 'utf8');
const published = JSON.parse(read('schema.json'));
const generated = (...flags: string[]) => JSON.parse(frozenwave(ROOT, 'list', '--schema', ...flags).stdout);
const examples = fs.readdirSync(path.join(ROOT, 'examples')).filter((name) => name.endsWith('.yaml'));

it('is current (`npm run schema` writes it again)', () => {
  expect(published).toEqual(generated());
});

it.each(examples)('accepts examples/%s', (name) => {
  const plugin = `examples/${name.replace(/yaml$/, 'js')}`;
  const validate = new Ajv({ allowUnionTypes: true }).compile(
    fs.existsSync(path.join(ROOT, plugin)) ? generated('--plugin', plugin) : published,
  );
  validate(parse(read(`examples/${name}`)));
  expect(validate.errors).toBeNull();
});

it('knows the options of each kind of part', () => {
  const validate = new Ajv({ allowUnionTypes: true }).compile(published);
  const accepts = (change: object): boolean => validate({ ...parse(read('examples/lens.yaml')), ...change });
  const shot = (wavelet: object): object => ({ sources: [{ at: [0, '1/2'], wavelet }] });
  expect(accepts({ medium: { speed: { file: 'model.npy', spacing: 10, smooth: 30 } } })).toBe(true);
  expect(accepts({ medium: { speed: { file: 'model.npy', spasing: 10 } } })).toBe(false);
  expect(accepts({ medium: { sped: 1 } })).toBe(false);
  expect(accepts(shot({ frequency: 5 }))).toBe(true);
  expect(accepts(shot({ type: 'tone-burst', frequency: 5, cycles: 4 }))).toBe(true);
  expect(accepts(shot({ type: 'ricker', frequency: 5, cycles: 4 }))).toBe(false);
  expect(accepts({ initial: { type: 'field', phase: 'x' } })).toBe(false);
  expect(accepts({ equation: 'schrodinger' })).toBe(false);
  expect(accepts({ time: [1] })).toBe(false);
});
