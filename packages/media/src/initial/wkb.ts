// u = A exp(i S / eps) and u_t = (B / eps) exp(i S / eps). By default B / eps = -i omega(x, grad S / eps) A: a forward wave.
import {
  type Box,
  boxSchema,
  boxSides,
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
import {
  buildExpression,
  type Expression,
  expressionSchema,
  notFinite,
  scratch,
  type Scanned,
  scanExpression,
} from './expression.js';
import { bandOfNothing, type Evaluator, roughnessRemedy, sampleGrid, samplePoints } from './support.js';
import { wkbBands } from './wkb-band.js';

const options = z.strictObject({
  amplitude: expressionSchema.describe('A in u = A exp(iS/eps); it may be complex.'),
  phase: expressionSchema.describe('S in u = A exp(iS/eps); it is real.'),
  velocity: expressionSchema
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

/** Writes the rate of a forward wave to `out[1]`, given its amplitude in `out[0]`. */
function forwardRate(phase: SmoothFunction, support: Box, peak: number, context: Context): Evaluator {
  const { dimension, equation } = context;
  const { hamiltonian } = equation.branches[0];
  const [stateSpace, frequencySpace] = [scratch(), scratch()];

  /** Just beside a point, for the tip of a conical phase, which has no gradient. */
  const frequencyBeside = (point: readonly number[]): number => {
    const beside = point.map((x, axis) => x + (x < support.max[axis] ? 1e-9 : -1e-9) * boxSides(support)[axis]);
    const [, ...k] = evaluateAt(phase, pointsFrom([beside]), 1);
    return evaluateAt(hamiltonian, pointsFrom([[...point, ...k]]))[0];
  };

  return (points, [u, rate]) => {
    const { count } = points;
    // The gradient lands in the rows of k, and the points then replace the value.
    const [state, frequencies] = [stateSpace(2 * dimension * count), frequencySpace(count)];
    phase.evaluate(points, 1, state.subarray((dimension - 1) * count));
    state.set(points.coordinates);
    hamiltonian.evaluate({ count, coordinates: state }, 0, frequencies);
    for (let at = 0; at < count; at++) {
      let frequency = frequencies[at];
      if (!(frequency >= 0 && frequency < Infinity)) {
        const matters = Math.abs(u[2 * at]) + Math.abs(u[2 * at + 1]) > IRRELEVANT * peak;
        frequency = matters ? frequencyBeside(pointAt(points, at)) : 0;
        if (!(frequency >= 0 && frequency < Infinity)) throw invalidMedium(context, pointAt(points, at), frequency);
      }
      rate[2 * at] = frequency * u[2 * at + 1];
      rate[2 * at + 1] = -frequency * u[2 * at];
    }
  };
}

function givenRate(velocity: Expression, epsilon: number): Evaluator {
  return (points, [, rate]) => {
    velocity.evaluate(points, [rate]);
    for (let at = 0; at < 2 * points.count; at++) rate[at] /= epsilon;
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
function scanEnvelopes(parts: readonly Expression[], support: Box): Scanned {
  const each = parts.map((part) => scanExpression(part, support));
  const present = each.filter(({ first }) => first.peak > 0);
  if (present.length < 2) return present[0] ?? each[0];
  const count = Math.max(...present.map(({ first }) => first.grid.points[0]));
  const magnitude: Magnitude = (points) => {
    const [a, b] = present.map((part) => part.magnitude(points).map((size) => size / part.first.peak));
    return a.map((size, at) => size + b[at]);
  };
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
  const amplitude = buildExpression(given.amplitude, `${key}.amplitude`, support, context);
  const velocity =
    given.velocity === undefined ? undefined : buildExpression(given.velocity, `${key}.velocity`, support, context);
  const phase = buildPhase(given.phase, context);
  const parts = velocity && !velocity.zero ? (amplitude.zero ? [velocity] : [amplitude, velocity]) : [amplitude];
  const { magnitude, first } = scanEnvelopes(parts, support);
  checkPhase(phase, first, `${key}.phase`);
  const emptyBand = first.peak === 0 && bandOfNothing(support, context);

  const rate = velocity
    ? givenRate(velocity, epsilon)
    : equation.timeOrder === 2 && forwardRate(phase, support, first.peak, context);
  const steps = rate ? [amplitude.evaluate, rate] : [amplitude.evaluate];
  const inTurn =
    (...all: Evaluator[]): Evaluator =>
    (points, out) =>
      all.forEach((step) => step(points, out));
  const envelopes = (points: Points): ComplexArray[] => samplePoints(inTurn(...steps), steps.length, support, points);
  const wave = inTurn(...steps, oscillation(phase, context));
  const pair = ([u, ut = new Float64Array(u.length)]: ComplexArray[]): FieldPair => ({ u, ut });

  return {
    support,
    real: phase.constant === 0 && amplitude.real && (velocity?.real ?? (!rate || equation.branches[0].homogeneous)),
    band: rememberBands((tolerance) => {
      if (emptyBand) return emptyBand;
      const bands = wkbBands(envelopes, phase, closeIn(magnitude, first, negligible(tolerance)), tolerance);
      return bandBox(bands, tolerance, context, roughnessRemedy(first));
    }),
    sample: (grid) => pair(sampleGrid(wave, steps.length, support, grid)),
    wkb: { phase, envelopes: (points) => pair(envelopes(points)) },
  };
}

export const wkbData: InitialDataProvider<z.output<typeof options>> = {
  name: 'wkb',
  description: 'An amplitude and a phase: u = A exp(iS/eps)',
  options,
  create,
};
