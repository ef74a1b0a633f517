// The frozen Gaussian approximation (Lu and Yang, 2011), for any `Equation`: split the wave into packets on its branches,
// decompose each into Gaussians, propagate those along rays, and sum them where the user looks.
import type { Emission, Problem, Propagator, RunContext } from '@frozenwave/core';
import { ErrorEstimate } from './estimate/errors.js';
import { type FanStream, planSources, sumFans, takesFans } from './fans.js';
import { type Launch, latticeLaunch } from './launch/lattice.js';
import type { Packet } from './launch/packet.js';
import { paperLaunches, requireWkb } from './launch/paper-mesh.js';
import { resum } from './launch/resum.js';
import { groupSources, splitSources } from './launch/sources.js';
import { splitInitialData } from './launch/split.js';
import { Outputs, snapshotGroups } from './observe/outputs.js';
import type { FgaOptions } from './options.js';
import { planLeg, planPaperLeg } from './plan/leg.js';
import type { LegPlan, Setting, Span, Wave } from './plan/plan.js';
import { firstWaves, nextWaves, partOf, totalNorm } from './plan/waves.js';
import { propagateLeg } from './propagate/leg.js';

interface Run extends Setting {
  readonly outputs: Outputs;
  readonly errors: ErrorEstimate;
}

export function frozenGaussians(options: FgaOptions): Propagator {
  // The fans of a survey are planned ahead, across its shots.
  let fans: FanStream | undefined;
  return {
    async *propagate(problem: Problem, context: RunContext) {
      if (options.split === 'wkb') requireWkb(problem, 'fga.split');
      if (!takesFans(problem, options)) fans = undefined;
      else if (!fans || !problem.shot?.at || problem.shot.index === 0) fans = planSources(problem, options, context);
      const groups = snapshotGroups(problem);
      for (const [index, snapshots] of groups.entries()) {
        // Only the last group covers the whole run, so it takes the traces, and its estimate stands.
        const last = index === groups.length - 1;
        const outputs = new Outputs(problem, snapshots, last);
        const run = { problem, options, context, outputs, errors: new ErrorEstimate(problem, context) };
        yield* solve(run, fans, partOf([0, 1], index, groups.length));
        yield* outputs.close();
        if (last) run.errors.close();
      }
    },
  };
}

async function* solve(run: Run, fans: FanStream | undefined, span: Span): AsyncGenerator<Emission> {
  const { problem, options, context, outputs } = run;
  if (options.mesh) {
    const launches = await context.timed('decompose', () => paperLaunches(problem, options));
    for (const [index, launch] of launches.entries()) {
      const wave = { relativeNorm: 1, span: partOf(span, index, launches.length) };
      yield* propagate(launch, planPaperLeg(launch, run), wave, run);
    }
    return;
  }
  const forFans = fans ? problem.sources.length / (problem.sources.length + (problem.initial ? 1 : 0)) : 0;
  const sources = fans ? yield* sumFans(fans, run, partOf(span, 0, 1, forFans)) : problem.sources;
  const origins = [...(problem.initial ? [undefined] : []), ...groupSources(sources, run)];
  const rest = sources.length > 0 ? span : partOf(span, forFans, 1, 1 - forFans);
  for (const [index, group] of origins.entries()) {
    const packets = group
      ? yield* splitSources(group, run, outputs)
      : await context.timed('split', () => splitInitialData(run));
    run.errors.addOrigin(totalNorm(packets));
    for (const [packet, wave] of firstWaves(packets, partOf(rest, index, origins.length), run))
      yield* follow(packet, wave, run);
  }
}

/** Takes a packet through one leg, and what comes of it through the rest. */
async function* follow(packet: Packet, wave: Wave, run: Run): AsyncGenerator<Emission> {
  const { context, errors } = run;
  await context.pause();
  const plan = await context.timed('pilots', () => planLeg(packet, { ...wave, runError: errors.ownError }, run));
  const next = yield* propagate(latticeLaunch(packet, plan), plan, wave, run);
  for (const [part, onward] of nextWaves(next, plan, wave, run.outputs.until)) yield* follow(part, onward, run);
}

/** Emits a leg's part of the outputs. Gives the packets that the Gaussians sum to at its end, if the run goes on. */
async function* propagate(
  launch: Launch,
  plan: LegPlan,
  { relativeNorm, span }: Pick<Wave, 'relativeNorm' | 'span'>,
  run: Run,
): AsyncGenerator<Emission, Packet[]> {
  const { context, outputs, errors } = run;
  errors.addPlan(plan, relativeNorm);
  const wanted = outputs.during(plan, launch.includesStart, context);
  const next: Packet[] = [];
  if (!wanted) return next;
  const outcome = yield* propagateLeg(launch, plan, wanted, run, {
    progress: (fraction) => context.progress(partOf(span, 0, 1, fraction * outputs.fractionCovered(plan))[1]),
    handOver: async (sum) => void next.push(...(await context.timed('resum', () => resum(sum, launch, plan, context)))),
  });
  errors.addOutcome(launch, plan, relativeNorm, outcome);
  return next;
}
