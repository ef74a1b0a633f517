// Writes the types of the built-in parts' keys from the schemas that check them, so that the two cannot differ.
// It reads the bundle, and runs before the declarations are built.
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { toJSONSchema } from 'zod';

export const PART_TYPES = 'packages/frozenwave/src/generated/parts.ts';

const INTERFACES = {
  equations: 'Equations',
  media: 'Media',
  initialData: 'InitialData',
  wavelets: 'Wavelets',
  methods: 'Methods',
  integrators: 'Integrators',
  reconstructors: 'Reconstructors',
};

/** The keys that take more from a program than JSON Schema can say, with their types in parts/program-values.ts. */
const FROM_PROGRAMS = {
  'media.function.function': 'Values.RealFunction',
  'media.samples.values': 'Values.Samples',
  'initialData.wkb.amplitude': 'Values.PerComponent<Values.Formula>',
  'initialData.wkb.phase': 'Values.RealFormula',
  'initialData.wkb.velocity': 'Values.PerComponent<Values.Formula>',
  'initialData.field.u': 'Values.PerComponent<Values.Formula | Values.SampledField>',
  'initialData.field.ut': 'Values.PerComponent<Values.Formula | Values.SampledField>',
  'wavelets.sampled.values': 'Values.Samples',
};

/** The parts that hand their other keys to a reader of files, with the type of those. */
const OTHER_KEYS = { 'wavelets.sampled': 'Values.SeriesFileKeys' };

const member = (name, type, { description, optional }) =>
  `${description ? `/** ${description.replaceAll('*/', '* /')} */\n` : ''}readonly ${JSON.stringify(name)}${optional ? '?' : ''}: ${type};`;
const block = (members) => (members.length > 0 ? `{\n${members.join('\n').replaceAll(/^/gm, '  ')}\n}` : '{}');

function objectType({ properties = {}, required = [], additionalProperties }, place) {
  const members = Object.entries(properties).map(([name, schema]) =>
    member(name, typeOf(schema, `${place}.${name}`), { ...schema, optional: !required.includes(name) }),
  );
  if (additionalProperties === false) return block(members);
  if (!OTHER_KEYS[place])
    throw new Error(`The schema of ${place} takes any key. Make it strict, or list it in OTHER_KEYS.`);
  return `${block(members)} & ${OTHER_KEYS[place]}`;
}

function typeOf(schema, place) {
  const union = (types) => [...new Set(types)].join(' | ');
  const { type, items, anyOf = schema.oneOf } = schema;
  if (FROM_PROGRAMS[place]) return FROM_PROGRAMS[place];
  if ('const' in schema || schema.enum)
    return union((schema.enum ?? [schema.const]).map((value) => JSON.stringify(value)));
  if (anyOf) return union(anyOf.map((form) => typeOf(form, place)));
  if (Array.isArray(type)) return union(type.map((one) => typeOf({ ...schema, type: one }, place)));
  if (type === 'object') return objectType(schema, place);
  if (type === 'array' && items) return `readonly (${typeOf(items, `${place}[]`)})[]`;
  if (['integer', 'number', 'string', 'boolean', 'null'].includes(type)) return type === 'integer' ? 'number' : type;
  throw new Error(`The schema of ${place} does not say its type. List it in FROM_PROGRAMS.`);
}

function partType(kind, { name, options, coefficients }) {
  const own = options
    ? typeOf(toJSONSchema(options, { io: 'input', unrepresentable: 'any' }), `${kind}.${name}`)
    : '{}';
  if (!coefficients) return own;
  const names = Object.entries(coefficients).map(([key, rule]) =>
    member(key, 'unknown', { optional: 'default' in rule }),
  );
  return block([member('medium', block(names), {}), member('options', own, {})]);
}

export async function buildPartTypes() {
  const solver = (await import(pathToFileURL('dist/index.js').href)).createSolver();
  const providersOf = (kind) => solver.providers(kind).map(({ provider }) => provider);
  const interfaces = Object.entries(INTERFACES).map(([kind, title]) => {
    const parts = providersOf(kind).map((provider) => member(provider.name, partType(kind, provider), provider));
    return `export interface Known${title} ${block(parts)}`;
  });
  const defaults = ['equations', 'initialData', 'wavelets'].map((kind) =>
    member(kind, JSON.stringify(providersOf(kind)[0].name), {}),
  );
  const claiming = providersOf('media').flatMap(({ name, claim }) => (claim ? JSON.stringify(name) : []));
  const text = [
    "// Built from the schemas of the built-in parts. Do not edit.\nimport type * as Values from '../parts/program-values.js';",
    ...interfaces,
    `/** The parts that need not be named. */\nexport interface Unnamed ${block([...defaults, member('media', claiming.join(' | '), {})])}`,
  ];
  fs.mkdirSync(path.dirname(PART_TYPES), { recursive: true });
  fs.writeFileSync(PART_TYPES, `${text.join('\n\n')}\n`);
}
