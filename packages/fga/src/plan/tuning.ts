// Every tuned constant of the planner. `npm run bench -- constants` measures again those that are marked as fitted.
// A list has one entry for each dimension.

/** Fractions of the tolerance. The errors are nearly independent, so their squares add up, to less than 1. */
export const BUDGET = {
  /** Weak Gaussians that are dropped. */
  cutoff: 0.48,
  /** The lattice's aliasing. */
  lattice: 0.5,
  timeStep: 0.4,
  /** A branch or band that is left out altogether. */
  packet: 0.3,
  /** The tails of a window, a spectrum or a box. */
  tail: 0.05,
  /** What the first order may leave out. */
  asymptotic: 0.7,
  /** The others' factor where FGA's own error takes its part in full, but leaves the tolerance within reach. */
  besideAsymptotic: 0.8,
} as const;

/** Fitted: the error for each unit of norm that the dropped Gaussians carry. It is below 1 since the lattice is redundant. */
export const ERROR_OF_CUTOFF = [0.8, 0.4, 0.3];

/**
 * The planner's figures for the cut-off and for the aliases leave room for the worst case. The estimate of the error takes
 * these fractions of them, which `npm run bench -- estimates` holds against true errors.
 */
export const TYPICAL_FRACTION = { cutoff: [0.6, 0.35, 0.6], aliases: [1, 0.6, 0.8] } as const;

export const SECOND_ORDER = {
  /**
   * At second order a Gaussian errs by `factor` |b - `common` mean(b)|^`power`: what all have in common is mostly a phase, which
   * the correction gets right. `npm run bench -- estimates` holds this against the true errors.
   */
  factor: 0.8,
  common: 2 / 3,
  power: 1.5,
  /** A small b may be so by chance, while the next term is not. So at least this fraction of it is taken to stay. */
  leastLeft: 0.03,
  /** The sum of the correction errs by this fraction of the tolerance, or of what the second order leaves if that is more. */
  budget: 0.35,
  /** So that the sum keeps the order, what is left counts there as at most this times b^2. */
  ofSquare: 3,
  /** Relative to its own size it errs by at most this, and drops at most this fraction of the norm. */
  loosest: 0.3,
  mostCutoff: 0.3,
  /** Fewer steps than this say nothing of how b varies. */
  fewestSteps: 6,
  /** Its step is at most so many times shorter than the probes'. Where that is not enough, b is noise. */
  mostRefinement: 3,
  /** What it typically multiplies the work by. */
  work: 1.4,
} as const;

/** A wave is long if the run and the data span fewer radians of it than this. A direct solve then takes under a second. */
export const LONG_WAVE_RADIANS = [200, 60, 15];
export const LONG_WAVE_TOLERANCE = 0.02;

/** Fitted: seconds on one core, to weigh choices against each other and to tell when threads are worth starting. */
export const SECONDS = {
  /** For one Gaussian: a step of its ray; finding it and summing it once; adding it to the traces. */
  step: [8e-8, 1.5e-7, 3e-7],
  sum: [1e-6, 2e-6, 4e-6],
  traces: 5e-6,
  /** The rays of the smallest lattices. Threads for that much work start before it is planned. */
  leastLattice: [0.001, 0.02, 0.3],
  /** Planning one leg. */
  plan: [0.02, 0.05, 0.15],
  /** A step of one Gaussian's stencil, and the direct solve of the long waves. */
  correction: [1e-6, 5e-6, 2e-5],
  longWaves: [0.1, 0.5, 3],
  /** Threads share this fraction of the work, once they have started. */
  parallelFraction: 0.75,
  threadStart: 0.3,
} as const;

/** Steps in a typical leg, for as long as the real number is not known. */
export const TYPICAL_STEPS = 24;
/** So many Gaussians take no longer to propagate than to plan for. */
export const CHEAP_GAUSSIANS = 20_000;

/** An error above this must never come without a warning. */
export const NOTABLE_ERROR = 0.03;
export const HOPELESS = {
  /** Past this error of its own FGA gives only a sketch, so it gets at most these steps, and Gaussians a unit cell. */
  error: 0.2,
  steps: 64,
  density: 4,
  /** Past this whole error the run stops, unless it is forced. */
  stop: 0.3,
  /** So does a notable one, if the rays would take these seconds to follow detail that is finer than the wave. */
  seconds: 60,
} as const;

/** Work grows only with the logarithm of accuracy, so squared budgets go as a low power of the packets' norms. */
export const WEAK_PACKETS = { power: 0.3, loosest: 0.3 } as const;

export const PILOTS = {
  /** For the step and the lattice. Rays are cheap in 1-D. */
  count: [512, 160, 128],
  /** For the stretch at each trial width. */
  forWidth: 40,
  /** They are drawn with a chance that goes as energy to this power, since the weak Gaussians stretch most. */
  bias: 0.15,
  /** Where the stretch asks for more Gaussians than this in a unit cell, rare rays may decide. More pilots look for them... */
  stretched: 1.5,
  /** ...up to this fraction of the Gaussians, and up to this number. */
  affordable: 0.02,
  most: 1500,
  /** Counts are for this tolerance. They fall with its logarithm, since a looser one looks less far into the tails. */
  fullAt: 1e-3,
  fewest: 0.2,
  /** They are compared at up to so many of the snapshots, and at as many times for the traces. */
  checks: 4,
} as const;

export const PROBES = {
  /** A stencil has 7, 21 or 43 rays. */
  count: [16, 14, 8],
  /** The weak Gaussians err most, so the chance goes as a low power of the energy, down to this `tail` of it. */
  bias: 0.4,
  tail: 1e-4,
  tailWhenSmoothed: 0.01,
  /** Neighbours lie this many widths away, so that like the Gaussian they average over any finer detail. */
  offset: 0.4,
  /** Where the rays stretch they start closer, so as to end about this many widths away. */
  farthest: 1.5,
  /** Their step keeps the drift of the frequency below this phase, in radians. */
  drift: 0.02,
  /** All their steps are kept, so a leg has at most so many. */
  mostSteps: [4096, 1024, 512],
  /** A pilot whose squared stretch is this many times the typical one has met something. Up to `outliers` become probes. */
  outlierStretch: 9,
  outliers: 12,
} as const;

export const STEPS = {
  /** A step over this many widths lets no feature as wide as a Gaussian slip between its stages. */
  widths: 1.5,
  fewest: 16,
  /** Up to so many steps any drift counts. Past them, each ray's `outlying` fraction of worst steps does not. */
  patient: 256,
  outlying: 0.02,
  /** Where no step resolves even this fraction of the run, the search ends. The estimate of the error then stops the run. */
  shortestPart: 2 ** -10,
  /** The most steps in a leg or a fan. */
  most: 2 ** 16,
} as const;

export const LATTICE = {
  /** At this step the aliases of unmoved Gaussians are a fifth of the wave, and the rule that predicts them ends. */
  coarsest: 2.2,
  /**
   * Fitted: a bending flow multiplies the energy of a checkerboard's aliases by this power of the pilots' mean over that at
   * their mean exponent. The logarithm of the factor is at most `most`, and (`radians` / (k width))^2.
   */
  excess: { power: 2.5, most: 3.2, radians: 14 },
  /** More Gaussians a unit cell than this are never afforded, so more stretch costs no more. */
  densest: 1e3,
  /** The step of a Husimi sample: as coarse as still gives a Gaussian's energy fairly. */
  husimi: [0.5, 1.5, 2.1],
  /** The spectrum is resolved down to this fraction of the cut-off, and windows end at this fraction of it. */
  band: 1 / 3,
  window: 1 / 10,
  /** A ray that runs off to infinity may gain without bound. It weighs at most this much more than a typical one. */
  gainRange: 5,
} as const;

export const WIDTH = {
  /** Twice the work is worth it for an error that is sqrt(2) times smaller. */
  worthOfAccuracy: 2,
  /** Error and work are flat near their best, so so many trials an octave are enough. */
  trialsAnOctave: 3,
  /** The search takes at most so many strides each way, which bounds it where the estimates are noise. */
  mostStrides: 6,
  /** Probes that were placed for Gaussians this many times wider step over features, and are placed again. */
  probeRange: 3,
  /** The first guess keeps all but this fraction of the energy `clearance` inverse widths away from k = 0. */
  lowTail: 0.1,
  clearance: 4,
  /** The fraction of the energy at k = 0 that the lattice gets wrong, since the rays jump there. */
  jumpAtZero: 1e-3,
} as const;

export const LEGS = {
  /** Legs multiply the work, so they are not taken to push the asymptotic error much below this. */
  tolerableError: 0.003,
  /** Forecasts are rough, and one leg divides best among shards, so more must promise this many times better. */
  leastGain: 1.7,
  /** Later legs have so many times the Gaussians: the wave has spread, and carries the noise of the cut-off. */
  growth: [1.5, 2, 3],
  /** Below this many Gaussians a unit cell, a shorter leg cannot save what it costs. */
  worthCutting: 2.5,
  most: 32,
  /** A leg lasts at most so many times the one before, which spares tracing the probes to the end each time. */
  lengthening: 4,
  /** The width is chosen again at most so often, when the pilots show what the probes missed. */
  revisions: 2,
} as const;

/** The factors of the errors in estimate/planes.ts. `npm run bench -- boundaries` holds them against true errors. */
export const PLANES = {
  /** Fitted: of gamma / k^2, of (gamma s / k)^2, and of J_m / k. */
  grazing: 0.2,
  focusing: 0.1,
  amplitude: { free: 0.1, rigid: 0.6 },
  /** Fitted: the first of those for a fan at a rigid plane, where b has a jump that the fan leaves out. */
  grazingRigidFan: 0.5,
  /** The peak of the error beside a kink, to first order in gamma s^2 and J_m s, and about the widths that it reaches. */
  passing: { lens: 0.05, amplitude: 0.2 },
  layer: 1.5,
  /** b lacks what a plane adds, so the correction is made only where b is so many times as large as that. */
  worthCorrecting: 3,
  /** A fan's b is carried over each reflection, which makes the error at second order so many times as large. */
  inCorrectedFan: 2.5,
  /** A Gaussian crosses a plane, and does not graze it, if its normal wavenumber is so many inverse widths. */
  steep: 2,
  /** So many snapshots, and so many receivers, stand for all. */
  outputs: 8,
} as const;

/** The factors of the errors in estimate/modes.ts. test/fga-systems.test.ts holds them against true errors. */
export const MODES = {
  /** Of the second derivatives of A, in widths: the mean of a parabola over a Gaussian. */
  turning: 0.25,
  /** Fitted: what a fan leaves of an explosion's near field is this over (omega t)^2. */
  leastLobes: 0.3,
  /** A coupling past this is a crossing, if the frequencies are not in a fixed ratio. */
  crossing: 0.1,
} as const;

/** Once FGA's own error is large enough for a warning, numerics much finer than it gain nothing. */
export function errorWorthNoWork(ownError: number): number {
  return ownError > NOTABLE_ERROR ? Math.min(ownError, 2 * HOPELESS.error) / 4 : 0;
}

/** `npm run bench -- estimates` holds the errors that these predict against the true ones. */
export const FAN = {
  /** The first fan's angle between rays. It resolves the widest beams, those of the near field, to 1e-4. */
  spacing: [1, 0.065, 0.13],
  /** The apertures that are tried; the first fan has the second. Wider ones suit caustics, and narrower ones gradients. */
  apertures: [0.05, 0.12, 0.3, 0.75],
  cheapestAperture: 0.25,
  /** The correction needs four nodes, and a few more to resolve the spreading of its test Gaussian. */
  fewestSteps: 12,
  /** The step's fraction of the tolerance. It is small since the few probes may see only half of its error. */
  stepBudget: 0.2,
  /** With the correction a probe costs seven times as much or more, so one in so many judges the step. */
  fewerWithCorrection: 3,
  /** One refinement divides the angle by between these. A coarse fan tells little of a much finer one. */
  refinement: [1.25, 4],
  /** Rays pass to a finer fan over a Gaussian this many angles wide, so that the coarse fan still resolves its part. */
  blend: 1.5,
  /** Past this fraction of rays in need of refinement, the blends would take the rest too. */
  refineAll: 0.5,
  /** Rays that judge the step and the correction, and rays that look for reflections. */
  probes: [2, 24, 24],
  scans: [2, 8, 14],
  /** The receivers, and the grid, are each covered by about so many balls. */
  balls: 64,
  /** Refinement stops at so many nodes on all the rays, which take some ten seconds. */
  mostNodes: 3e7,
  /** The first fan keeps all its nodes, so it has at most so many steps. */
  mostFirstSteps: [2 ** 16, 2 ** 13, 2 ** 10],
  /** Rays between those of the first fan may arrive this much later than any of them. */
  lateness: 1.15,
  /** Of the first order's error, the second leaves at least this times (wavelength / scale of the medium)^2. */
  leftInDetail: 0.5,
  /** At second order a ray errs by at most this fraction of the cap below. */
  mostLeft: 0.2,
  /** A ray on which b is large errs by only this, since its neighbours average b out, unless theirs is large too. */
  mostRayError: 0.25,
  /** A probe with this fraction of the squared error is looked at again with its neighbours, for up to so many rounds. */
  dominant: 0.3,
  mostAveraged: 2,
  /** The lattice seldom does better than this on a point source, whatever it promises. */
  latticeFloor: 0.01,
  /** The lattice takes far longer, so it must promise this many times less error. */
  latticeGain: 1.5,
  /** A low guess for a snapshot, by which threads start before the fan is planned. */
  arrivalsAPoint: [1, 15, 50],
  /** Rough seconds for a step of a ray at first and second order, for an arrival at a point, and for a typical plan. */
  seconds: { step: [3e-7, 1e-5], arrival: 2e-7, plan: [0.002, 0.015, 0.06] },
} as const;
