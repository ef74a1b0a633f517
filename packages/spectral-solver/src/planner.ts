import { boxCentre, brief, briefPoint, gridSpacing, growBox, product } from '@frozenwave/core';
import { type Cost, holds, reachOf, type Warner } from '@frozenwave/direct';
import { BUDGET } from './budget.js';
import type { Roughness } from './local-medium.js';
import type { EnergyDistribution, Extent } from './mesh.js';
import type { Operator } from './mesh-operator.js';
import { planSlab, type Setting, type SlabPlan, type SlabStart } from './plan.js';

const MOST_ATTEMPTS = 5;
/** Each failed attempt widens the box or the band by this fraction, and by what was added before. */
const WIDENING = 0.2;
/** A mesh may find a squared speed this much above the one predicted; the guards take that up. */
const SPEED_MARGIN = 1.3;
const DETAIL_MARGIN = 1.2;
/** For each point of the mesh and each component: the states, the work space of an expansion, the coefficients, and a few snapshots. */
export const BYTES_PER_POINT = 240;

type Start = Pick<SlabStart, 'time' | 'longest' | 'extent'>;

/** Plans one slab after another, learning from how each turned out. */
export class Planner {
  private detail: readonly number[];
  private slack = { box: 0, band: 0, speed: 1 };
  private attempts = 0;

  constructor(
    private readonly setting: Setting,
    dimension: number,
    private readonly checkCost: (cost: Cost) => void,
    private readonly context: Warner,
  ) {
    this.detail = Array.from({ length: dimension }, () => 0);
  }

  /** Plans again if the chosen box holds a higher speed than was predicted. */
  next(start: Start, timeLeft: number): { plan: SlabPlan; operator: Operator } {
    const { medium } = this.setting;
    for (let again = true; ; again = false) {
      const plan = this.resolvingDetail(start);
      this.checkSpacing(plan);
      const { points } = plan.grid;
      const seconds = plan.seconds * (plan.step > 0 && plan.step < start.longest ? timeLeft / plan.step : 1);
      this.checkCost({ points, bytes: BYTES_PER_POINT * medium.components * product(points), seconds });
      const { operator, largest } = medium.onMesh(plan);
      const excess = largest / plan.largest;
      if (!(again && excess > SPEED_MARGIN)) return { plan, operator };
      this.slack.speed *= Math.min(excess, 100);
    }
  }

  /** The box depends on the medium's detail, and the detail on the box: plans until the two agree. */
  private resolvingDetail(start: Start): SlabPlan {
    const { setting, context } = this;
    for (let look = 0; ; look++) {
      const plan = planSlab(setting, { ...start, detail: this.detail, slack: this.slack });
      if (setting.medium.uniform) return plan;
      const roughness = setting.medium.roughnessIn(plan.grid, plan.wavenumber, plan.band);
      const found = roughness.map((along) => along.wavenumberAt(BUDGET.unresolved * context.tolerance));
      const slight = 0.01 * plan.wavenumber;
      const assumed = this.detail;
      const tooCoarse = found.some((q, axis) => q > DETAIL_MARGIN * assumed[axis] + slight);
      const wasteful = look === 0 && found.some((q, axis) => 2 * q + 10 * slight < assumed[axis]);
      this.detail = look === 0 ? found : found.map((q, axis) => Math.max(q, assumed[axis]));
      if ((tooCoarse || wasteful) && look < MOST_ATTEMPTS) continue;
      this.checkDetail(plan, roughness);
      return plan;
    }
  }

  /** Whether to keep a slab's result. If the wave has come to the edge of the box or the band, the next plan is wider. */
  accepts(plan: SlabPlan, distribution: EnergyDistribution): boolean {
    const { tolerance, warn } = this.context;
    const { inBox, inBand } = fitOf(plan, distribution.extent(BUDGET.atEdges * tolerance));
    const bandIsFixed = plan.limited || this.setting.spacing !== undefined;
    if (!(inBox && (inBand || bandIsFixed)) && ++this.attempts < (bandIsFixed ? 2 : MOST_ATTEMPTS)) {
      if (!inBox) this.slack.box = 2 * this.slack.box + WIDENING;
      if (!inBand) this.slack.band = 2 * this.slack.band + WIDENING;
      return false;
    }
    this.attempts = 0;
    this.slack = { box: 0.7 * this.slack.box, band: 0.7 * this.slack.band, speed: 1 };
    if (inBox && inBand) return true;
    const gross = fitOf(plan, distribution.extent(tolerance));
    if (!(gross.inBox && gross.inBand))
      warn(
        'tolerance',
        `More than ${brief(tolerance)} of the wave lies at the limits of a mesh with the spacing ` +
          `${briefPoint(gridSpacing(plan.grid))}, so the error may exceed the tolerance. The medium, the initial data or a ` +
          `wavelet is not smooth, or the mesh too coarse: smooth it, or set a smaller spectral.spacing.`,
      );
    return true;
  }

  private checkDetail(plan: SlabPlan, roughness: readonly Roughness[]): void {
    const { tolerance, warn } = this.context;
    if (!plan.limited && this.setting.spacing === undefined) return;
    const missed = missedDetail(roughness, reachOf(plan.band), plan.wavenumber);
    if (missed > tolerance)
      warn(
        'rough-medium',
        `Around ${briefPoint(boxCentre(plan.grid))} the medium has detail that a mesh with the spacing ` +
          `${briefPoint(gridSpacing(plan.grid))} does not resolve. It may scatter about ${brief(missed)} of the wave, past ` +
          `the tolerance of ${brief(tolerance)}. Smooth the medium, or set a smaller spectral.spacing.`,
        missed,
      );
  }

  private checkSpacing({ wavenumber, needed }: SlabPlan): void {
    const { spacing } = this.setting;
    if (spacing === undefined || Math.PI / spacing >= Math.min(wavenumber, needed)) return;
    const perWavelength = (2 * Math.PI) / (spacing * Math.min(wavenumber, needed));
    this.context.warn(
      'coarse-mesh',
      `The spacing ${brief(spacing)} gives ${brief(perWavelength)} points a wavelength for the shortest waves, and a ` +
        `spectral mesh needs 2. Set spectral.spacing below ${brief((spacing * perWavelength) / 2)}, or leave it out.`,
    );
  }
}

function fitOf({ grid, wraps, inner, radius }: SlabPlan, extent: Extent | undefined) {
  const rim = gridSpacing(grid).map((step, axis) => (wraps?.[axis] ? Infinity : -step / 4));
  return {
    inBox: !extent || holds(growBox(grid, rim), extent.support),
    inBand: !extent || (holds(inner, extent.band) && extent.radius <= radius),
  };
}

/** The fraction of a wave that is scattered by detail which a mesh with this reach along each axis does not resolve. */
export function missedDetail(roughness: readonly Roughness[], reach: readonly number[], wavenumber: number): number {
  const resolved = reach.map((k) => 2 * Math.max(k - wavenumber, k / 4));
  return Math.max(0, ...roughness.map((along, axis) => along.fractionBeyond(resolved[axis])));
}
