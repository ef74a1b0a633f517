import {
  boxCentre,
  type Box,
  briefPoint,
  type BuildContext,
  InputError,
  pointAt,
  evaluateAt,
  type Points,
  type SmoothFunction,
} from '@frozenwave/core';
import { callPlain, jointValues, parseFormula } from '@frozenwave/functions';
import * as z from 'zod';
import { type Magnitude, pulsesAt, type Scan, scan } from '../band/scan.js';
import { problemScope } from '../coefficients.js';
import { type Evaluator, magnitudeOf } from './support.js';

/** A number, a formula, or a function of the coordinates that returns a number or [re, im]. */
export type ExpressionInput = number | string | ((...coordinates: number[]) => unknown);

export const isExpression = (value: unknown): value is ExpressionInput =>
  ['number', 'string', 'function'].includes(typeof value);

export const expressionSchema = z
  .any()
  .refine(isExpression, {
    error: ({ input }) => (input === undefined ? 'is missing. Add it.' : 'must be a number or a formula'),
  })
  .meta({ type: ['number', 'string'] }) as z.ZodType<ExpressionInput>;

/** One complex field, given in closed form. */
export interface Expression {
  readonly real: boolean;
  /** Whether it is known to vanish everywhere. */
  readonly zero: boolean;
  readonly evaluate: Evaluator;
  /** Functions that peak at its pulses and fronts. A plain function has none, so it is searched harder. */
  readonly landmarks?: readonly SmoothFunction[];
}

export function notFinite(key: string, value: number, points: Points, index: number): InputError {
  return new InputError(
    key,
    `is ${value} at ${briefPoint(pointAt(points, index))}, inside the support. It must be finite there: correct it, or narrow \`support\`.`,
  );
}

/** Work space that grows to the largest size that is asked for. */
export function scratch(): (length: number) => Float64Array {
  let values = new Float64Array(0);
  return (length) => (values.length < length ? (values = new Float64Array(length)) : values).subarray(0, length);
}

function formulaExpression(text: string | number, key: string, context: BuildContext): Expression {
  const formula = parseFormula(text, problemScope(context, key));
  const parts = jointValues([formula.re.toFunction(), formula.im.toFunction()]);
  const space = scratch();
  return {
    real: formula.real,
    zero: formula.constant === 0,
    landmarks: formula.landmarks(),
    evaluate(points, [out]) {
      const { count } = points;
      const rows = space(2 * count);
      parts(points, rows);
      for (let at = 0; at < count; at++) {
        const sum = (out[2 * at] = rows[at]) + (out[2 * at + 1] = rows[count + at]);
        if (!Number.isFinite(sum)) throw notFinite(key, sum, points, at);
      }
    },
  };
}

function plainExpression(f: (...coordinates: number[]) => unknown, key: string, support: Box): Expression {
  const real = !Array.isArray(callPlain(f, boxCentre(support), key));
  const point = [...support.min];
  return {
    real,
    zero: false,
    evaluate(points, [out]) {
      for (let at = 0; at < points.count; at++) {
        for (let axis = 0; axis < point.length; axis++) point[axis] = points.coordinates[axis * points.count + at];
        const value = callPlain(f, point, key);
        const [re, im] = !real && Array.isArray(value) ? (value as unknown[]) : [value, 0];
        if (typeof re !== 'number' || typeof im !== 'number')
          throw new InputError(
            key,
            `the function must always return a number, or always [re, im], but does not at ${briefPoint(point)}.`,
          );
        if (!Number.isFinite((out[2 * at] = re) + (out[2 * at + 1] = im))) throw notFinite(key, re + im, points, at);
      }
    },
  };
}

/** Points along each axis of the first scan, by dimension. */
const SCAN_POINTS = { formula: [1021, 43, 15], plain: [16_411, 251, 47] };

/** The size of some data, and their first scan. */
export interface Scanned {
  readonly magnitude: Magnitude;
  readonly first: Scan;
}

export function scanExpression({ evaluate, landmarks }: Expression, support: Box): Scanned {
  const count = (landmarks ? SCAN_POINTS.formula : SCAN_POINTS.plain)[support.min.length - 1];
  const magnitude = magnitudeOf(evaluate, support);
  // A landmark is at most 1. One that is undefined somewhere is taken as all but 0 there.
  const beacons = (landmarks ?? []).map(
    (landmark): Magnitude =>
      (points) =>
        evaluateAt(landmark, points).map((value) => value || Number.MIN_VALUE),
  );
  return { magnitude, first: scan(magnitude, support, count, pulsesAt(beacons, magnitude, support)) };
}

export function buildExpression(given: ExpressionInput, key: string, support: Box, context: BuildContext): Expression {
  return typeof given === 'function' ? plainExpression(given, key, support) : formulaExpression(given, key, context);
}
