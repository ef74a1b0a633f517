// The frozen Gaussian approximation (Lu and Yang, 2011), for any `Equation`: split the wave into packets on its branches,
// decompose each into Gaussians, propagate those along rays, and sum them where the user looks. A point source needs only
// a fan of rays, which fans.ts takes through the same stages.
import type { Emission, Problem, Propagator } from '@frozenwave/core';
import { ErrorEstimate, type Suspect } from './estimate/errors.js';
import { type FanStream, planSources, sumFans, takesFans } from './fans.js';
import { forecastRun } from './forecast.js';
import { type Launch, latticeLaunch } from './launch/lattice.js';
import { solveDirectly } from './launch/long-waves.js';
import { conservedNorm, type Packet } from './launch/packet.js';
import { paperLaunches, requireWkb } from './launch/paper-mesh.js';
import { forRays } from './launch/problem.js';
import { resum } from './launch/resum.js';
import { groupSources, splitSources } from './launch/sources.js';
import { normOfSplit, type Split, splitInitialData } from './launch/split.js';
import { Outputs, snapshotGroups } from './observe/outputs.js';
import type { FgaOptions } from './options.js';
import { secondsOfPlan, wallSeconds } from './plan/cost.js';
import { firstPlans } from './plan/forecast.js';
import { planLeg, planPaperLeg, suspectOf } from './plan/leg.js';
import type { LegPlan, Setting, Span, Wave } from './plan/plan.js';
import { withPauses } from './plan/planning.js';
import { SECONDS } from './plan/tuning.js';
import { firstWaves, longWaveTolerance, newWave, nextWaves, partOf } from './plan/waves.js';
import { propagateLeg } from './propagate/leg.js';
import { Choices } from './record.js';
import type { Run } from './run.js';

/** The splits that forecasts have made, with the settings that they hold for. */
const splits = new WeakMap<Problem, { split: Split; key: string }>();
const keyOf = ({ options, context }: Setting): string =>
  JSON.stringify([options, context.tolerance, context.integrator.order]);

export function frozenGaussians(options: FgaOptions): Propagator {
  // The fans of a survey are planned ahead, across its shots.
  let fans: FanStream | undefined;
  let spareTraces: Float64Array | undefined;
  return {
    async forecast(given, context) {
      const problem = forRays(given, context.tolerance);
      const { forecast, split } = await forecastRun({ problem, options, context });
      if (split) splits.set(problem, { split, key: keyOf({ problem, options, context }) });
      return forecast;
    },
    async *propagate(given, context) {
      const problem = forRays(given, context.tolerance);
      if (options.split === 'wkb') requireWkb(problem, 'fga.split');
      if (!takesFans(problem, options)) fans = undefined;
      else if (!fans || !problem.shot?.at || problem.shot.index === 0) fans = planSources(problem, options, context);
      const groups = snapshotGroups(problem);
      for (const [index, snapshots] of groups.entries()) {
        // Only the last group covers the whole run, so it takes the traces, and its estimate stands.
        const last = index === groups.length - 1;
        const [outputs, errors, choices] = [
          new Outputs(problem, snapshots, last, problem.shot?.index ? spareTraces : undefined),
          new ErrorEstimate(problem, context),
          new Choices(problem),
        ];
        yield* solve(
          { problem, options, context, outputs, errors, choices, repeats: groups.length },
          fans,
          partOf([0, 1], index, groups.length),
        );
        if (last) context.record({ ...choices.parameters(), estimatedErrors: errors.close(outputs.traces) });
        yield* outputs.close();
        if (last && problem.shot) spareTraces = outputs.traces;
      }
    },
  };
}

async function* solve(run: Run, fans: FanStream | undefined, span: Span): AsyncGenerator<Emission> {
  const { problem, options, context, outputs } = run;
  if (options.mesh) {
    const launches = await context.timed('decompose', () => paperLaunches(problem, options));
    for (const [index, launch] of launches.entries())
      yield* propagate(
        [launch],
        planPaperLeg(launch, run),
        newWave(0, context.tolerance, 1, partOf(span, index, launches.length)),
        run,
      );
    return;
  }
  const forFans = fans ? problem.sources.length / (problem.sources.length + (problem.initial ? 1 : 0)) : 0;
  const sources = fans ? yield* sumFans(fans, run, partOf(span, 0, 1, forFans)) : problem.sources;
  const origins = [...(problem.initial ? [undefined] : []), ...groupSources(sources, run)];
  const rest = sources.length > 0 ? span : partOf(span, forFans, 1, 1 - forFans);
  if (origins.length > 0) context.workers.expect(SECONDS.leastLattice[problem.dimension - 1]);
  for (const [index, group] of origins.entries()) {
    const split = group
      ? yield* splitSources(group, run, outputs)
      : splits.get(problem)?.key === keyOf(run)
        ? splits.get(problem)!.split
        : await context.timed('split', () => splitInitialData(run));
    yield* solveSplit(split, { ...run, repeats: run.repeats * origins.length }, partOf(rest, index, origins.length));
  }
}

async function* solveSplit(split: Split, run: Run, span: Span): AsyncGenerator<Emission> {
  const { longWaves } = split;
  run.errors.addOrigin(normOfSplit(split));
  for (const [packet, wave] of firstWaves(split, span, run)) yield* follow(packet, wave, run);
  if (!longWaves) return;
  const tolerance = longWaveTolerance(split, run.context.tolerance);
  run.errors.addLongWaves((tolerance * longWaves.norm) / normOfSplit(split));
  run.choices.directBelow = longWaves.highestWavenumber;
  yield* solveDirectly(longWaves, tolerance, run, run.outputs);
}

/** Takes a packet through one leg, and what comes of it through the rest. */
async function* follow(packet: Packet, wave: Wave, run: Run): AsyncGenerator<Emission> {
  const { problem, context, errors } = run;
  const plan =
    firstPlans.get(packet) ??
    (await context.timed('pilots', () =>
      withPauses(planLeg(packet, { ...wave, runError: errors.ownError }, run), context),
    ));
  if (wave.span[0] === 0)
    context.expect?.(wallSeconds((run.repeats * secondsOfPlan(problem, plan)) / wave.relativeNorm, context));
  const launches = [plan, plan.correction].flatMap((sum) => (sum ? [latticeLaunch(packet, plan.field, sum)] : []));
  const next = yield* propagate(launches, plan, wave, run, suspectOf(packet, plan, wave, run));
  if (next.length > 0) errors.checkNorm(wave, Math.hypot(...next.map(conservedNorm)) / conservedNorm(packet));
  for (const [part, onward] of nextWaves(next, plan, wave, run.outputs.until)) yield* follow(part, onward, run);
}

/**
 * Emits a leg's part of the outputs, from its Gaussians and those of its correction, if it has one.
 * Gives the packets that they sum to at its end, if the run goes on.
 */
async function* propagate(
  launches: readonly Launch[],
  plan: LegPlan,
  wave: Wave,
  run: Run,
  suspect?: Suspect,
): AsyncGenerator<Emission, Packet[]> {
  const { context, outputs, errors } = run;
  const [launch] = launches;
  errors.addPlan(plan, wave, suspect);
  const wanted = outputs.during(plan, launch.includesStart, context);
  const next: Packet[] = [];
  if (!wanted) return next;
  const outcome = yield* propagateLeg(launches, plan, wanted, run, {
    progress: (fraction) => context.progress(partOf(wave.span, 0, 1, fraction * outputs.fractionCovered(plan))[1]),
    handOver: async (sums) =>
      void next.push(...(await context.timed('resum', () => resum(sums, launch, plan, context)))),
  });
  errors.addOutcome(wave, outcome);
  run.choices.addLeg(launch, plan, errors.originNorm * wave.relativeNorm, outcome.counts);
  return next;
}
