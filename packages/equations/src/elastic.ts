// density u_tt = div(lambda tr(e) I + 2 mu e). To leading order the P part and the S part of sqrt(density) u each keep
// their norm, and follow the rays of vp and of vs. Below, n = k / |k|.
import {
  type Branch,
  brief,
  briefPoint,
  type ElasticOperator,
  type Equation,
  type EquationProvider,
  evaluateAt,
  InputError,
  type Medium,
  pointAt,
  type Points,
  type Polarisation,
  pointsFrom,
  type SmoothFunction,
} from '@frozenwave/core';
import { type Formula, formulaMatrix } from '@frozenwave/functions';
import { splitElastic } from './elastic-split.js';
import { equationFromSymbol } from './from-symbol.js';
import { SymbolSpace } from './symbol-space.js';

const COEFFICIENTS = { vp: { positive: true }, vs: { nonNegative: true }, density: { positive: true } };
const MODES = [
  { mode: 'P', speed: 'vp' },
  { mode: 'S', speed: 'vs' },
] as const;

/** At this vs / vp the bulk modulus, density (vp^2 - 4 vs^2 / 3), is zero. */
const LARGEST_RATIO = Math.sqrt(3) / 2;

function checkShearSpeed({ vp, vs }: Medium, points: Points): void {
  const [fast, slow] = [vp, vs].map((speed) => evaluateAt(speed, points));
  const index = slow.findIndex((value, i) => value >= LARGEST_RATIO * fast[i]);
  if (index < 0) return;
  const uniform = vp.constant !== undefined && vs.constant !== undefined;
  const found = `is ${brief(slow[index])}${uniform ? '' : ` at ${briefPoint(pointAt(points, index))}`}`;
  throw new InputError(
    'medium.vs',
    `${found}, where vp is ${brief(fast[index])}. It must be below sqrt(3)/2 vp = ${brief(LARGEST_RATIO * fast[index])}, ` +
      'or the bulk modulus is not positive. Check the units, and that vp and vs are not swapped.',
  );
}

/** The polarisations of a solid, as formulas in x and k. */
class Polarisations {
  private readonly length: Formula;
  private readonly direction: readonly Formula[];
  private readonly coupling: SmoothFunction;

  constructor(private readonly space: SymbolSpace) {
    this.length = space.momentum(1).p;
    this.direction = space.momenta.map((name) => space.formula(`${name} / p`, { p: this.length }));
    this.coupling = this.conversion().toFunction();
  }

  /** Along a ray of the frequency sign c |k|, n' = -sign (1 - n n^T) grad c, and A = n' n^T - n n'^T. */
  of({ mode, speed }: (typeof MODES)[number], sign: number): Polarisation {
    const { space, direction: n } = this;
    const slope = this.gradient(speed);
    const matrix = (text: (diagonal: number) => string) =>
      formulaMatrix(
        n.map((ni, i) =>
          n.map((nj, j) => space.formula(text(i === j ? 1 : 0), { ni, nj, gi: slope[i], gj: slope[j] })),
        ),
      );
    return {
      mode,
      projector: matrix((diagonal) => (mode === 'P' ? 'ni * nj' : `${diagonal} - ni * nj`)),
      transport: matrix(() => `${sign} * (ni * gj - gi * nj)`),
      coupling: this.coupling,
    };
  }

  private gradient(text: string): Formula[] {
    const formula = this.space.formula(text);
    return this.direction.map((_, axis) => formula.derivative('xyz'[axis]));
  }

  /**
   * The operator on sqrt(density) u joins the two modes by |k| times the part across n of
   * v = (vp^2 - 3 vs^2) grad ln(density) / 2 - 2 grad vs^2. Their squared frequencies differ by (vp^2 - vs^2) |k|^2.
   */
  private conversion(): Formula {
    const { space, direction: n } = this;
    const dot = (a: readonly Formula[], b: readonly Formula[]): Formula =>
      a.reduce((sum, term, i) => space.formula('sum + a * b', { sum, a: term, b: b[i] }), space.formula(0));
    const [ofDensity, ofShear] = ['density', 'vs^2'].map((text) => this.gradient(text));
    const v = ofDensity.map((a, i) =>
      space.formula('(vp^2 - 3 * vs^2) * a / (2 * density) - 2 * b', { a, b: ofShear[i] }),
    );
    const along = dot(v, n);
    const across = v.map((vi, i) => space.formula('vi - along * ni', { vi, along, ni: n[i] }));
    return space.formula('sqrt(square) / ((vp^2 - vs^2) * p)', { square: dot(across, across), p: this.length });
  }
}

async function create(_options: unknown, context: Parameters<EquationProvider['create']>[1]): Promise<Equation> {
  const { dimension, medium, key, axisNames = ['x', 'y', 'z'].slice(0, dimension) } = context;
  if (dimension === 1)
    throw new InputError(
      key,
      'elastic waves need 2-D or 3-D. In 1-D, P and S do not meet: solve for each with `equation: acoustic`, whose u is then the stress.',
    );
  const elastic: ElasticOperator = { vp: medium.vp, vs: medium.vs, density: medium.density };
  if (elastic.vp.constant !== undefined && elastic.vs.constant !== undefined)
    checkShearSpeed(medium, pointsFrom([axisNames.map(() => 0)]));
  const polarisations = new Polarisations(new SymbolSpace(dimension, {}, medium));
  const scalars = await Promise.all(
    MODES.map(async ({ speed }) =>
      equationFromSymbol({
        name: 'elastic',
        description: '',
        coefficients: COEFFICIENTS,
        timeOrder: 2,
        hamiltonian: `${speed} * p`,
        amplitude: '1 / sqrt(density)',
        operator: { stiffness: 1 },
      }).create(undefined, context),
    ),
  );
  const branches = scalars.flatMap((scalar, mode) =>
    scalar.branches.map((branch, index): Branch => ({
      ...branch,
      homogeneous: true,
      polarisation: polarisations.of(MODES[mode], index === 0 ? 1 : -1),
    })),
  );
  return {
    timeOrder: 2,
    components: axisNames,
    elastic,
    branches,
    split: (data, tolerance) => splitElastic(data, elastic.density, scalars, tolerance),
    checkMedium: (points) => checkShearSpeed(medium, points),
  };
}

export const elastic: EquationProvider = {
  name: 'elastic',
  description: 'density u_tt = div(lambda tr(e) I + 2 mu e), for the displacement u: P and S waves',
  coefficients: COEFFICIENTS,
  create,
};
