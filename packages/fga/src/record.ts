// What FGA chose, for the record of the run.
import type { Problem } from '@frozenwave/core';
import type { Launch } from './launch/lattice.js';
import type { FanPlan } from './plan/fan.js';
import type { LegPlan } from './plan/plan.js';

const MOST_LEGS_LISTED = 200;

export class Choices {
  private readonly legs: Record<string, unknown>[] = [];
  /** The strongest first leg, and the fan with the strongest outputs. */
  private leg = { norm: -1, chosen: {} };
  private fan = { energy: -1, chosen: {} };
  private fans = 0;
  private gaussians = 0;
  private order = 1;
  /** The estimates from which a source's launch was chosen, and the wavenumber below which waves were solved directly. */
  launchEstimates?: { readonly fan: number; readonly lattice: number };
  directBelow?: number;

  constructor(private readonly problem: Problem) {}

  /** `counts` are those of the Gaussians at first order and of the correction. */
  addLeg(launch: Launch, plan: LegPlan, norm: number, [gaussians, corrected]: readonly number[]): void {
    const { start, end, width, cutoff, timeStep, asymptotic } = plan;
    const order = corrected === undefined ? 1 : 2;
    const chosen = { width, latticeSteps: launch.steps, checkerboard: launch.checkerboard, cutoff, timeStep };
    // Two branches of equal norm differ by rounding, and the first is taken.
    if (norm > this.leg.norm * (1 + 1e-3) && this.legs.every((leg) => leg.start === start)) this.leg = { norm, chosen };
    const place = { start, end, branch: this.problem.equation.branches.indexOf(launch.branch), share: norm };
    if (this.legs.length < MOST_LEGS_LISTED)
      this.legs.push({ ...place, ...chosen, order, gaussians, corrected, asymptoticError: asymptotic?.error });
    this.gaussians += gaussians;
    this.order = Math.max(this.order, order);
  }

  addFan({ rays, order, aperture, spacing, step, steps }: FanPlan, energy: number): void {
    if (energy > this.fan.energy)
      this.fan = { energy, chosen: { rays: rays.length, order, aperture, spacing, timeStep: step, steps } };
    this.fans++;
    this.gaussians += rays.length;
    this.order = Math.max(this.order, order);
  }

  parameters(): Record<string, unknown> {
    const { fans, legs, gaussians, order, launchEstimates, directBelow } = this;
    const launch =
      [fans > 0 && 'fan', (legs.length > 0 || directBelow) && 'lattice'].filter(Boolean).join(' and ') || 'none';
    const optional = {
      launchEstimates,
      directBelow,
      fan: fans > 0 ? { sources: fans, ...this.fan.chosen } : undefined,
    };
    return {
      launch,
      order,
      ...this.leg.chosen,
      gaussians,
      ...Object.fromEntries(Object.entries(optional).filter(([, value]) => value)),
      legs,
    };
  }
}
