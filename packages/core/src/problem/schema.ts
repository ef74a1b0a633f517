import * as z from 'zod';
import { InputError } from '../errors.js';
import type { Box } from '../geometry.js';
import { LIMITS } from '../limits.js';
import type { ProblemInput } from './input.js';
import { numeric, parseInput } from './parse.js';

const point = z.array(numeric()).min(1).max(3);
const positive = numeric(z.number().positive());
const count = numeric(z.int().min(1));
const time = numeric(z.number().min(0));
const typed = z.looseObject({ type: z.string().optional() });

export const boxSchema = z.strictObject({ min: point, max: point });

const grid = z.strictObject({ min: point, max: point, points: z.array(count) });
const numbers = z.array(numeric());

const positions = z.strictObject({
  points: z.array(point).min(1).optional(),
  line: z.strictObject({ from: point, to: point, count }).optional(),
  grid: grid.optional(),
  file: z.string().optional(),
});

const momentRow = z.array(numeric(), {
  error: 'must be a row. Give the whole tensor by rows, as in [[0, 1], [1, 0]].',
});
const fault = z.strictObject({
  strike: numeric().describe('Degrees from x, north, towards y, east. The fault dips to the right of this direction.'),
  dip: numeric(z.number().min(0).max(90)).describe('Degrees below the horizontal; z is down.'),
  rake: numeric().describe('Degrees from the strike to the slip of the hanging wall: 90 is a thrust.'),
  scalar: positive.describe('The scalar moment.'),
});

const source = z.strictObject({
  at: point.optional(),
  ...positions.shape,
  wavelet: typed,
  force: numbers.optional().describe('For a system: the force, with an entry for each component.'),
  moment: z
    .union([z.array(momentRow), fault], { error: 'must be the rows of a tensor, or { strike, dip, rake, scalar }' })
    .optional()
    .describe('For a solid: the rows of a moment tensor, or a fault.'),
  delays: numbers.optional().describe('A delay for each position.'),
  weights: numbers.optional().describe('A factor for each position.'),
  focus: point.optional().describe('Delays the elements so that their waves reach this point together.'),
  steer: point.optional().describe('Delays the elements so that they send a plane wave in this direction.'),
});

const receivers = z.strictObject({
  ...positions.shape,
  relative: z.boolean().optional().describe('Whether the positions are offsets from that of the shot.'),
  step: positive,
  until: time,
});

const ownReceivers = z.strictObject({ ...receivers.shape, step: positive.optional(), until: time.optional() });
const shot = z.strictObject({ sources: z.array(source).min(1), receivers: ownReceivers.optional() });

const coordinate = numeric().optional();
const boundary = z.strictObject({
  x: coordinate,
  y: coordinate,
  z: coordinate,
  side: z.enum(['min', 'max']).describe('The end of space that the plane closes.'),
  type: z.enum(['free', 'rigid']).describe('`free` is u = 0, and `rigid` is du/dn = 0.'),
});

const unit = z.string().max(20).optional();

/** What other solvers call their boundaries. */
const BOUNDARY_WORDS = /^(boundary|boundary_?conditions?|free[_-]?surface|surface|top|bottom|walls?)$/i;

/** The keys that the core reads. Parts that a plugin builds are checked against that plugin's schema. */
export const problemSchema = z.strictObject({
  $schema: z.string().optional().describe('Where editors find the JSON Schema.'),
  version: z.literal(1).optional().describe('The version of the file format.'),
  equation: z.union([z.string(), typed]).optional().describe('The equation, by name.'),
  epsilon: positive.default(1).describe('The small parameter; `eps` in formulas.'),
  medium: z.record(z.string(), z.unknown()).default({}).describe('Coefficients: numbers, formulas or gridded models.'),
  boundaries: z.array(boundary).optional().describe('Planes that reflect: up to two on each axis.'),
  initial: typed.optional().describe('The field at t = 0.'),
  sources: z
    .array(source)
    .max(LIMITS.sources)
    .default([])
    .describe('Point sources, or arrays of them, that fire together: each adds wavelet(t) delta(x - at).'),
  shots: z
    .union([source, z.array(shot).min(1).max(LIMITS.sources)], {
      error: 'must have the keys of a source, or be a list of { sources, receivers }',
    })
    .optional()
    .describe('Separate experiments in one medium: one for each position, or a list of { sources, receivers }.'),
  times: z
    .union([z.array(time), z.strictObject({ from: time, to: time, count })], {
      error: 'must be a list, such as [0.5, 1], or { from, to, count }',
    })
    .default([])
    .describe('When to take snapshots.'),
  grid: grid.optional().describe('Where snapshots are taken; both ends are included.'),
  receivers: receivers.optional().describe('Where traces are recorded, at 0, step, ..., until.'),
  domain: boxSchema.optional().describe('The box of the direct solvers. By default they choose one.'),
  units: z
    .strictObject({ length: unit, time: unit, field: unit })
    .optional()
    .describe('Labels for the pictures, such as { length: m, time: s, field: Pa }. Nothing is converted.'),
});

export type CheckedInput = z.output<typeof problemSchema>;
export type CheckedSource = z.output<typeof source>;
export type CheckedReceivers = z.output<typeof ownReceivers>;
export type CheckedPositions = z.output<typeof positions> & Pick<CheckedSource, 'at'>;

/** It is read first, since every other number may be a formula in it. */
export function epsilonOf(problem: ProblemInput | undefined): number {
  return parseInput(problemSchema.shape.epsilon, problem?.epsilon, 'epsilon');
}

/** Checks the keys that the core reads, and works out their numbers. */
export function checkProblemKeys(problem: ProblemInput): CheckedInput {
  const misnamed = Object.keys(problem ?? {}).find((key) => BOUNDARY_WORDS.test(key));
  if (misnamed)
    throw new InputError(
      misnamed,
      'is an unknown key. Use `boundaries`, a list of planes: a free surface on top is [{ z: 0, side: min, type: free }].',
    );
  return parseInput(problemSchema, problem, '', epsilonOf(problem));
}

export function checkLength(list: readonly unknown[], dimension: number, key: string): void {
  if (list.length !== dimension)
    throw new InputError(key, `has ${list.length} entries, but the problem is ${dimension}-D. Give one for each axis.`);
}

export function checkComponents(list: readonly unknown[], components: readonly string[], key: string): void {
  if (list.length !== components.length)
    throw new InputError(
      key,
      `has ${list.length} entries, but the field has the components ${components.join(', ')}. Give one for each.`,
    );
}

/** Throws unless the box fits the dimension and has a volume. */
export function checkBox(box: Box, dimension: number, key: string): void {
  checkLength(box.min, dimension, `${key}.min`);
  checkLength(box.max, dimension, `${key}.max`);
  const axis = box.min.findIndex((low, index) => !(low < box.max[index]));
  if (axis >= 0)
    throw new InputError(`${key}.max[${axis}]`, `is ${box.max[axis]}, but must be above min, ${box.min[axis]}.`);
}
