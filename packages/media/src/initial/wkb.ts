// u = A exp(i S / eps) and u_t = (B / eps) exp(i S / eps). By default B / eps = -i omega(x, grad S / eps) A: a forward wave.
import {
  type Box,
  boxSchema,
  boxSides,
  type Branch,
  brief,
  briefPoint,
  checkBox,
  type ComplexArray,
  evaluateAt,
  type FieldPair,
  type InitialData,
  type InitialDataProvider,
  InputError,
  pointAt,
  type Points,
  pointsFrom,
  type SmoothFunction,
} from '@frozenwave/core';
import { formulaFunction, jointValues, type PlainFunction, plainFunction } from '@frozenwave/functions';
import * as z from 'zod';
import { bandBox, negligible, rememberBands } from '../band/band.js';
import { closeIn, type Magnitude, type Scan, scan } from '../band/scan.js';
import { problemScope } from '../coefficients.js';
import { entriesOf, joinPairs, oneOrList } from './components.js';
import {
  buildExpression,
  type Expression,
  type ExpressionInput,
  expressionSchema,
  isExpression,
  notFinite,
  scratch,
  type Scanned,
  scanExpression,
} from './expression.js';
import { bandOfNothing, type Evaluator, roughnessRemedy, sampleGrid, samplePoints } from './support.js';
import { wkbBands } from './wkb-band.js';

const envelopeSchema = oneOrList<ExpressionInput>(isExpression, ['number', 'string'], 'a number or a formula');

const options = z.strictObject({
  amplitude: envelopeSchema.describe('A in u = A exp(iS/eps); it may be complex. For a system, a list.'),
  phase: expressionSchema.describe('S in u = A exp(iS/eps); it is real.'),
  velocity: envelopeSchema
    .optional()
    .describe('B in u_t = (B/eps) exp(iS/eps); by default that of a forward wave, -i c |grad S| A.'),
  support: boxSchema.describe('The box outside which the data are zero.'),
});

type Context = Parameters<InitialDataProvider['create']>[1];

/** Where the amplitude is below this fraction of its peak, the medium need not be valid. */
const IRRELEVANT = 1e-6;

/** Names the coefficient that spoils the frequency at a point. */
function invalidMedium({ medium, key }: Context, point: readonly number[], frequency: number): InputError {
  const values = Object.entries(medium).map(([name, f]) => ({ name, value: evaluateAt(f, pointsFrom([point]))[0] }));
  const bad = values.find(({ value }) => !Number.isFinite(value)) ?? values.find(({ value }) => value <= 0);
  const place = `at ${briefPoint(point)}, where the initial data lie`;
  if (!bad)
    return new InputError(
      `${key}.phase`,
      `gives the frequency ${brief(frequency)} ${place}. Correct it, or give \`velocity\`.`,
    );
  return new InputError(
    `medium.${bad.name}`,
    `is ${brief(bad.value)} ${place}. It must be finite and above zero there: correct it, or move the data.`,
  );
}

/** The amplitudes' parts on a branch of a system, at the points (x, k). Where k = 0 they are not finite. */
function projection({ polarisation }: Branch): (states: Points, u: readonly ComplexArray[]) => readonly ComplexArray[] {
  if (!polarisation) return (_states, u) => u;
  const space = scratch();
  return (states, u) => {
    const { count } = states;
    const matrix = space(2 * u.length ** 2 * count);
    polarisation.projector.evaluate(states, matrix);
    return u.map((_, i) => {
      const part = new Float64Array(2 * count);
      u.forEach((values, j) => {
        for (let at = 0, re = 2 * (u.length * i + j) * count, im = re + count; at < count; at++, re++, im++) {
          part[2 * at] += matrix[re] * values[2 * at] - matrix[im] * values[2 * at + 1];
          part[2 * at + 1] += matrix[re] * values[2 * at + 1] + matrix[im] * values[2 * at];
        }
      });
      return part;
    });
  };
}

/** rate -= i frequency part, where the part is defined. */
function addRate(part: ComplexArray, frequencies: Float64Array, rate: ComplexArray): void {
  for (let at = 0; at < frequencies.length; at++) {
    if (Number.isNaN(part[2 * at])) continue;
    rate[2 * at] += frequencies[at] * part[2 * at + 1];
    rate[2 * at + 1] -= frequencies[at] * part[2 * at];
  }
}

/** Adds the rates of a forward wave on this branch to the second half of `out`, given the amplitudes in the first. */
function forwardRate(branch: Branch, phase: SmoothFunction, support: Box, peak: number, context: Context): Evaluator {
  const { dimension } = context;
  const { hamiltonian } = branch;
  const [stateSpace, frequencySpace, project] = [scratch(), scratch(), projection(branch)];

  const matters = (u: readonly ComplexArray[], at: number): boolean =>
    u.some((values) => Math.abs(values[2 * at]) + Math.abs(values[2 * at + 1]) > IRRELEVANT * peak);

  /** Just beside a point, for the tip of a conical phase, which has no gradient. */
  const frequencyBeside = (point: readonly number[]): number => {
    const beside = point.map((x, axis) => x + (x < support.max[axis] ? 1e-9 : -1e-9) * boxSides(support)[axis]);
    const [, ...k] = evaluateAt(phase, pointsFrom([beside]), 1);
    return evaluateAt(hamiltonian, pointsFrom([[...point, ...k]]))[0];
  };

  return (points, out) => {
    const { count } = points;
    const [u, rates] = [out.slice(0, out.length / 2), out.slice(out.length / 2)];
    // The gradient lands in the rows of k, and the points then replace the value.
    const [state, frequencies] = [stateSpace(2 * dimension * count), frequencySpace(count)];
    phase.evaluate(points, 1, state.subarray((dimension - 1) * count));
    state.set(points.coordinates);
    hamiltonian.evaluate({ count, coordinates: state }, 0, frequencies);
    for (let at = 0; at < count; at++) {
      if (frequencies[at] >= 0 && frequencies[at] < Infinity) continue;
      const frequency = (frequencies[at] = matters(u, at) ? frequencyBeside(pointAt(points, at)) : 0);
      if (!(frequency >= 0 && frequency < Infinity)) throw invalidMedium(context, pointAt(points, at), frequency);
    }
    project({ count, coordinates: state }, u).forEach((part, index) => addRate(part, frequencies, rates[index]));
  };
}

/** Writes an expression, over `divisor`, to field `index` of the output. */
function writing({ evaluate }: Expression, index: number, divisor = 1): Evaluator {
  return (points, out) => {
    const values = out[index];
    evaluate(points, [values]);
    if (divisor !== 1) for (let at = 0; at < 2 * points.count; at++) values[at] /= divisor;
  };
}

/** Multiplies the fields by exp(i phase). */
function oscillation(phase: SmoothFunction, context: Context): Evaluator {
  const key = `${context.key}.phase`;
  const scope = { ...problemScope(context, key), coefficients: { phase } };
  const turn = jointValues(['cos(phase)', 'sin(phase)'].map((text) => formulaFunction(text, scope)));
  const space = scratch();
  return (points, fields) => {
    const { count } = points;
    const rows = space(2 * count);
    turn(points, rows);
    for (const values of fields) {
      for (let at = 0; at < count; at++) {
        const re = values[2 * at];
        const im = values[2 * at + 1];
        if (re === 0 && im === 0) continue;
        if (Number.isNaN(rows[at])) throw notFinite(key, NaN, points, at);
        values[2 * at] = re * rows[at] - im * rows[count + at];
        values[2 * at + 1] = re * rows[count + at] + im * rows[at];
      }
    }
  };
}

/** S / eps */
function buildPhase(given: z.output<typeof expressionSchema>, context: Context): SmoothFunction {
  const scope = problemScope(context, `${context.key}.phase`);
  const S =
    typeof given === 'function'
      ? plainFunction(given as PlainFunction, context.dimension, scope.key)
      : formulaFunction(given, scope);
  return formulaFunction('S/eps', { ...scope, coefficients: { S } });
}

/** Scans the envelopes together, each against its own peak. */
function scanEnvelopes(each: readonly Scanned[], support: Box): Scanned {
  const present = each.filter(({ first }) => first.peak > 0);
  if (present.length < 2) return present[0] ?? each[0];
  const count = Math.max(...present.map(({ first }) => first.grid.points[0]));
  const magnitude: Magnitude = (points) =>
    present
      .map((part) => part.magnitude(points).map((size) => size / part.first.peak))
      .reduce((sum, sizes) => sum.map((size, at) => size + sizes[at]));
  return {
    magnitude,
    first: scan(
      magnitude,
      support,
      count,
      present.flatMap(({ first }) => first.pulses.map((pulse) => ({ ...pulse, height: pulse.height / first.peak }))),
    ),
  };
}

function checkPhase(phase: SmoothFunction, { points, sizes }: Scan, key: string): void {
  const values = evaluateAt(phase, points);
  for (let at = 0; at < values.length; at++)
    if (sizes[at] > 0 && !Number.isFinite(values[at])) throw notFinite(key, values[at], points, at);
}

function create(given: z.output<typeof options>, context: Context): InitialData {
  const { key, equation, dimension, epsilon } = context;
  const { support } = given;
  checkBox(support, dimension, `${key}.support`);
  if (given.velocity !== undefined && equation.timeOrder === 1)
    throw new InputError(
      `${key}.velocity`,
      'cannot be given: the equation is of first order in time, so u alone sets the state. Remove it.',
    );
  const expressions = (name: 'amplitude' | 'velocity'): Expression[] =>
    given[name] === undefined
      ? []
      : entriesOf(given[name], `${key}.${name}`, equation).map((entry) =>
          buildExpression(entry.value, entry.key, support, context),
        );
  const [amplitudes, velocities] = [expressions('amplitude'), expressions('velocity')];
  const phase = buildPhase(given.phase, context);
  const present = [...amplitudes, ...velocities].filter(({ zero }) => !zero);
  const scans = (present.length > 0 ? present : amplitudes).map((part) => scanExpression(part, support));
  const { magnitude, first } = scanEnvelopes(scans, support);
  checkPhase(phase, first, `${key}.phase`);
  const emptyBand = first.peak === 0 && bandOfNothing(support, context);

  // The fields are the components of u, and then those of u_t if the equation has it.
  const count = amplitudes.length;
  const fields = equation.timeOrder * count;
  const steps = [...amplitudes, ...velocities].map((part, index) => writing(part, index, index < count ? 1 : epsilon));
  const forward = steps.length < fields ? equation.branches.filter((_, index) => index % 2 === 0) : [];
  if (steps.length < fields && forward.length === 0)
    throw new InputError(
      `${key}.velocity`,
      'is missing, and the equation has no branch to give a forward wave. Add it.',
    );
  const peak = Math.max(...scans.map((scanned) => scanned.first.peak));
  if (forward.length > 0) steps.push((_points, out) => out.slice(count).forEach((rate) => rate.fill(0)));
  steps.push(...forward.map((branch) => forwardRate(branch, phase, support, peak, context)));
  const inTurn =
    (...all: Evaluator[]): Evaluator =>
    (points, out) =>
      all.forEach((step) => step(points, out));
  const envelopes = (points: Points): ComplexArray[] => samplePoints(inTurn(...steps), fields, support, points);
  const wave = inTurn(...steps, oscillation(phase, context));

  const real =
    phase.constant === 0 && present.every((part) => part.real) && forward.every(({ homogeneous }) => homogeneous);
  const band = rememberBands((tolerance) => {
    if (emptyBand) return emptyBand;
    const bands = wkbBands(envelopes, phase, closeIn(magnitude, first, negligible(tolerance)), tolerance);
    return bandBox(bands, tolerance, context, roughnessRemedy(first));
  });
  const dataOf = (indices: readonly number[]): InitialData => {
    const pair = (all: ComplexArray[]): FieldPair =>
      joinPairs(
        indices.map((index) => ({ u: all[index], ut: all[count + index] ?? new Float64Array(all[index].length) })),
      );
    return {
      support,
      real,
      band,
      sample: (grid) => pair(sampleGrid(wave, fields, support, grid)),
      wkb: { phase, envelopes: (points) => pair(envelopes(points)) },
    };
  };
  const all = [...amplitudes.keys()];
  return { ...dataOf(all), ...(equation.components && { components: all.map((index) => dataOf([index])) }) };
}

export const wkbData: InitialDataProvider<z.output<typeof options>> = {
  name: 'wkb',
  description: 'An amplitude and a phase: u = A exp(iS/eps)',
  options,
  create,
};
