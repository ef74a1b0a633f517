// Everything that is chosen for a fan. A coarse one shows which rays matter. A few of those, the probes, choose the step,
// the aperture and the order. Then the directions are refined.
import { type Integrator, type Points, wasmMemory } from '@frozenwave/core';
import { NODE, POSITION, SLOWNESS } from '../../assembly/lib/node-layout.js';
import { type FanError, FanProbes } from '../estimate/fan-error.js';
import { pointsToCheck, scanMedium } from '../estimate/medium-scan.js';
import { errorOfFanMode } from '../estimate/modes.js';
import type { RayPaths } from '../estimate/paths.js';
import { PlaneErrors } from '../estimate/planes.js';
import { DirectionGrid } from '../launch/directions.js';
import { type Fan, type FanRay, frameOf, launchRays } from '../launch/fan.js';
import type { Radiation } from '../launch/radiation.js';
import type { SourceSpectrum } from '../launch/spectrum.js';
import type { ModeBranch } from '../launch/system.js';
import type { FgaOptions } from '../options.js';
import { type PlanningRays, traceForPlanning } from '../propagate/fan.js';
import { chooseFanStep, covering } from './fan-step.js';
import { goldenFraction, pilotsFor } from './husimi.js';
import { type Asymptotics, ownErrorOf } from './plan.js';
import { refineFan } from './refine.js';
import { resolvingStep } from './resolving-step.js';
import { BUDGET, errorWorthNoWork, FAN, HOPELESS, PILOTS, PLANES, STEPS, WIDTH } from './tuning.js';
import { ballsOf, type Probe, type Target, Visibility } from './visibility.js';

export interface FanRequest {
  readonly origin: readonly number[];
  readonly spectrum: SourceSpectrum;
  /** For a system, with the `lobes` that `measurePattern` gives. */
  readonly radiation?: Radiation & { readonly lobes: number };
  readonly targets: readonly Target[];
  readonly tolerance: number;
  /** What a free surface leaves of the field at the targets. The numerics must be finer by this factor. */
  readonly remainder: number;
  readonly options: FgaOptions;
}

export interface FanPlan extends Omit<Fan, 'branch' | 'integrator'> {
  readonly rays: readonly FanRay[];
  readonly order: number;
  /** The typical |b|, which damps the correction at low frequencies. */
  readonly sizeOfB: number;
  /** The finest angle between rays. */
  readonly spacing: number;
  /** The relative error that the numerics were planned for, and the estimates of those that they make. */
  readonly tolerance: number;
  readonly cutoffError: number;
  readonly quadratureError: number;
  readonly timeStepError: number;
  readonly asymptotic: Asymptotics;
  /** Where the medium must be valid. */
  readonly visited: Points;
  /** About how many arrivals the outputs have. */
  readonly arrivals: number;
}

/** Some rays of the first fan, on the problem's axes and at this frequency. */
function pathsOf(
  { frame: { origin, axes }, step, steps }: Fan,
  { paths }: PlanningRays,
  frequency: number,
  rays: readonly number[],
  weights: Float64Array,
): RayPaths {
  const [d, stride, { f64 }] = [origin.length, rays.length, wasmMemory()];
  const all = new Float64Array((steps + 1) * 2 * d * stride);
  for (let node = 0, to = 0; node <= steps; node++) {
    for (let row = 0; row < 2 * d; row++) {
      const [block, from] = [row < d ? 0 : d, paths / 8 + node * NODE + (row < d ? POSITION : SLOWNESS)];
      for (let i = 0; i < stride; i++, to++) {
        for (let j = 0; j < d; j++)
          all[to] += axes[2 * d * row + block + j] * f64[from + rays[i] * (steps + 1) * NODE + j];
        all[to] = row < d ? origin[row] + all[to] : frequency * all[to];
      }
    }
  }
  const times = Array.from({ length: steps + 1 }, (_, node) => node * step);
  const states = times.map((_, node) => ({
    state: all.subarray(2 * d * stride * node, 2 * d * stride * (node + 1)),
    stride,
    dimension: d,
  }));
  return { times, states, weights };
}

/** Rays that are spread evenly, and some that were lost. */
function pathsToScan(fan: Fan, traced: PlanningRays, frequency: number): RayPaths {
  const [scans, count, { f64 }] = [FAN.scans[fan.frame.origin.length - 1], traced.list.length, wasmMemory()];
  const even = Array.from({ length: scans }, (_, i) => Math.floor(((i + 0.5) * count) / scans));
  const endOf = (ray: number): number => f64[traced.paths / 8 + (ray * (fan.steps + 1) + fan.steps) * NODE + POSITION];
  const lost = [...traced.list.keys()].filter((ray) => !Number.isFinite(endOf(ray)));
  const rays = [...even, ...lost.filter((_, index) => index % Math.ceil(lost.length / even.length) === 0)];
  const weights = Float64Array.from(rays, (_, i) => Number(i < even.length));
  return pathsOf(fan, traced, frequency, rays, weights);
}

/** Errors are largest on the stretched rays, so the chance goes as the root of the energy and grows with the stretch. */
function drawProbes(rays: readonly FanRay[], visibility: Visibility, count: number): Probe[] {
  const sizes = visibility.seen.map(({ energy, stretch }) => Math.sqrt(energy * Math.sqrt(stretch || 1)));
  const total = sizes.reduce((sum, size) => sum + size, 0);
  let sum = goldenFraction(0);
  const drawn = visibility.seen.flatMap((ray, i) => {
    const chance = Math.min(1, (count * sizes[i]) / total);
    return Math.floor(sum) === Math.floor((sum += chance)) ? [] : [{ ...ray, chance }];
  });
  return visibility.arrivalsOf(drawn.map(({ index }) => index)).map((arrivals, i) => {
    const { index, energy, window, chance } = drawn[i];
    const { time } = arrivals.reduce((a, b) => (b.importance > a.importance ? b : a));
    return { index, ray: { ...rays[index], window }, chance, arrivals, weight: energy / chance, time };
  });
}

/** A step that resolves the medium along a few of the rays, up to `horizon`. `width` is that of their beams. */
function firstStep(
  fan: Omit<Fan, 'step' | 'steps'>,
  rays: readonly FanRay[],
  horizon: number,
  width: number,
  frequency: number,
): { step: number; duration: number } {
  const d = fan.frame.origin.length;
  const some = rays.filter((_, index) => index % Math.ceil(rays.length / FAN.probes[d - 1]) === 0);
  const { state, stride } = launchRays(
    fan,
    some.map(({ direction }) => direction),
  ).rays;
  const coordinates = state.slice(0, 2 * d * stride).map((value, i) => (i < d * stride ? value : frequency * value));
  const pilots = { start: { count: stride, coordinates }, weights: new Float64Array(stride).fill(1 / stride) };
  return resolvingStep({ ...fan, width }, pilots, horizon, FAN.mostFirstSteps[d - 1]);
}

/**
 * The order that the tolerance needs, and the aperture that trades its error best against the work. The second order leaves
 * at least the fraction `leastLeft` of the first's error. `atPlanes` is what reflection adds at an aperture.
 */
function chooseAperture(
  fan: Fan,
  probes: readonly Probe[],
  { spectrum, tolerance, options }: FanRequest,
  leastLeft: number,
  atPlanes: (aperture: number) => number,
): FanError & { order: number; planes: number } {
  const across = fan.frame.origin.length - 1;
  const apertures = options.aperture || across === 0 ? [fan.aperture] : FAN.apertures;
  const estimator = new FanProbes(fan, probes, apertures, spectrum);
  const planes = apertures.map(atPlanes);
  const first = estimator.firstOrder(BUDGET.asymptotic * tolerance).map((each, i) => ({ ...each, planes: planes[i] }));
  const isEnough = ({ error }: FanError): boolean => error <= BUDGET.asymptotic * tolerance;
  const gains = first.every((each) => each.error > PLANES.worthCorrecting * each.planes);
  const order = options.order ?? (first.some(isEnough) || !gains ? 1 : 2);
  const estimates =
    order === 1
      ? first
      : estimator.secondOrder().map((each, i) => ({
          ...each,
          planes: PLANES.inCorrectedFan * planes[i],
          error: Math.max(each.error, leastLeft * first[i].error),
        }));
  // A narrow aperture takes more rays, and a wide one more arrivals. They are about half of the work.
  const work = (aperture: number): number =>
    (aperture / FAN.cheapestAperture + FAN.cheapestAperture / aperture) ** (across / 2);
  const score = (each: (typeof first)[number]): number =>
    WIDTH.worthOfAccuracy * Math.log(Math.hypot(each.error, each.planes, tolerance / 2)) +
    Math.log(work(each.aperture)) / 2;
  return { ...estimates.reduce((best, next) => (score(next) < score(best) ? next : best)), order };
}

function planInScope(branch: ModeBranch, integrator: Integrator, request: FanRequest): FanPlan {
  const { origin, spectrum, targets, remainder, radiation, options } = request;
  const { meanFrequency: frequency, onset, tail } = spectrum;
  const [d, frame] = [origin.length, frameOf(branch, origin)];
  const speed = frame.volume ** (1 / d);
  const wavelength = (2 * Math.PI * speed) / frequency;
  const last = Math.max(0, ...targets.map((target) => target.last - onset));
  const horizon = last + Math.min(tail, Math.max(last / 2, (2 * Math.PI) / frequency));
  const balls = ballsOf(targets, frame, spectrum);

  // The near field's beams are analytic in the angle, so the spacing falls with the logarithm of the tolerance.
  const grid = new DirectionGrid(
    d,
    FAN.spacing[d - 1] * Math.min(1, Math.log(PILOTS.fullAt) / Math.log(remainder * request.tolerance)),
  );
  const rays = Array.from({ length: grid.count }, (_, index) => ({
    direction: grid.direction(index),
    weight: grid.weight(index),
  }));
  const first = { branch, integrator, frame, aperture: options.aperture ?? FAN.apertures[1] };
  const width = speed * Math.sqrt((FAN.cheapestAperture * horizon) / frequency);
  const resolved = firstStep(first, rays, horizon, width, frequency);
  const coarse = covering(first, horizon, (resolved.step * horizon) / resolved.duration);
  const nodes = traceForPlanning(coarse, rays);
  const visibility = new Visibility(coarse, nodes, grid.spacing, balls, spectrum);
  const scanned = pathsToScan(coarse, nodes, frequency);
  const scan = scanMedium(branch, scanned, width, scanned.weights.length);

  const probes = drawProbes(rays, visibility, pilotsFor(request.tolerance, FAN.probes[d - 1]));
  const probePaths = (): RayPaths =>
    pathsOf(
      coarse,
      nodes,
      frequency,
      probes.map(({ index }) => index),
      Float64Array.from(probes, ({ weight }) => weight),
    );
  const planeErrors = probes.length > 0 ? PlaneErrors.of(branch, probePaths) : undefined;
  const zoneAt = (time: number): number => speed * Math.sqrt(Math.max(time, 1 / frequency) / frequency);
  // Where the images cancel the wave, they cancel only a part of this error.
  const atPlanes = (trial: number): number => (planeErrors?.ofFan(probes, zoneAt, trial) ?? 0) / Math.sqrt(remainder);
  const until = Math.min(horizon, FAN.lateness * visibility.until) || horizon;
  const { aperture, order, sizeOfB, planes, ...estimate } = chooseAperture(
    covering(first, until, coarse.step),
    probes,
    request,
    Math.min(1, FAN.leftInDetail * (wavelength / scan.mediumScale) ** 2),
    atPlanes,
  );
  const ofSystem =
    radiation && probes.length > 0
      ? errorOfFanMode(branch, probePaths(), probes, zoneAt(until), spectrum, radiation.lobes)
      : 0;
  const error = resolved.duration < horizon ? 1 : Math.hypot(estimate.error, scan.kinks, planes, ofSystem);
  const tolerance = Math.max(request.tolerance, errorWorthNoWork(ownErrorOf({ ...scan, error })));
  const rough = covering({ ...first, aperture }, until, coarse.step);
  const most = error > HOPELESS.error ? Math.max(HOPELESS.steps, rough.steps) : STEPS.most;
  const stepping = {
    fan: rough,
    probes,
    order,
    frequency,
    budget: FAN.stepBudget * tolerance,
    most,
    forced: options.timeStep,
  };
  const { fan, error: timeStepError } = chooseFanStep(stepping);

  const cheaper = fan.steps < rough.steps ? fan : rough;
  const { seen } =
    aperture === first.aperture
      ? visibility
      : new Visibility({ ...coarse, aperture }, nodes, grid.spacing, balls, spectrum);
  const refined = refineFan({
    dimension: d,
    spectrum,
    budget: BUDGET.lattice * tolerance * remainder,
    mostRays: Math.min(options.maxGaussians, FAN.mostNodes / fan.steps),
    first: { grid, seen },
    seenAmong: (list, spacing) =>
      wasmMemory().scoped(
        () => new Visibility(cheaper, traceForPlanning(cheaper, list), spacing, balls, spectrum).seen,
      ),
  });
  return {
    frame,
    aperture,
    step: fan.step,
    steps: Math.max(FAN.fewestSteps, Math.min(fan.steps, Math.ceil(refined.until / fan.step) + 1)),
    rays: refined.rays,
    order,
    sizeOfB,
    spacing: refined.spacing,
    tolerance,
    cutoffError: (BUDGET.packet * request.tolerance) / 2,
    quadratureError: refined.error / remainder,
    timeStepError,
    asymptotic: { ...scan, error, planes, wavelength },
    visited: pointsToCheck(branch, scanned),
    arrivals: refined.arrivals,
  };
}

export function planFan(branch: ModeBranch, integrator: Integrator, request: FanRequest): FanPlan {
  return wasmMemory().scoped(() => planInScope(branch, integrator, request));
}
