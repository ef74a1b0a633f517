import { product } from '@frozenwave/core';
import { HOPELESS } from '../budget.js';
import type { Packet } from '../packets/packet.js';
import { fewerFor } from './cloud.js';
import { CHEAP_GAUSSIANS, secondsToFly } from './cost.js';
import { draft } from './draft.js';
import { type Journey, relaxed, type Setting } from './journey.js';
import type { LegPlan } from './leg-plan.js';
import { cloudOf } from './phase-space.js';
import { withStrays } from './strays.js';
import { chooseWidth, naturalWidth, type WidthRequest } from './width.js';

/** By dimension: a scout's stencil is dear in 3-D. */
const SCOUTS = [16, 10, 8];
const OUTRIDERS = 40;
const MOST_LEGS = 32;

function widthRequest(packet: Packet, { problem, options, integrator }: Setting, journey: Journey): WidthRequest {
  const { began, share, lastDuration } = journey;
  const tolerance = relaxed(journey, journey.errorSoFar);
  const { branch } = packet;
  const guess = naturalWidth(packet.profile, branch.homogeneous);
  const { cloud, steps } = cloudOf(packet, guess, tolerance ** 2);
  const threshold = cloud.threshold(tolerance ** 2);
  const remaining = problem.duration - packet.time;
  const whole = problem.duration - began;
  const legs = options.legs ?? (journey.errorSoFar > HOPELESS ? 1 : undefined);
  const forced = legs && Math.min(remaining, whole / legs);
  return {
    problem,
    branch,
    integrator,
    profile: packet.profile,
    pilots: cloud.pilots(fewerFor(tolerance / 10, SCOUTS[problem.dimension - 1]), cloud.threshold(1e-3), 0.7),
    outriders: cloud.pilots(fewerFor(tolerance, OUTRIDERS), threshold, 0.15),
    outridersWidth: guess,
    gaussians: cloud.coordinates(0, threshold).length * product(steps),
    guess,
    share,
    forcedWidth: options.width,
    remaining,
    shortest: forced ?? Math.min(remaining, whole / MOST_LEGS),
    longest: forced ?? Math.min(remaining, 4 * (lastDuration ?? Infinity)),
    tolerance,
  };
}

/** Chooses everything about the leg that starts from `packet`. */
export function planLeg(packet: Packet, setting: Setting, journey: Journey): LegPlan {
  const request = widthRequest(packet, setting, journey);
  let choice = chooseWidth(request);
  setting.expect(secondsToFly(setting.problem, choice.gaussians));
  let best = draft(packet, choice, setting, journey);
  // The first choice knew only the tails of another width. If the real ones stretch far more, or have met
  // something that the scouts missed, look again with them.
  for (let looks = 0; looks < 2 && !best.hopeless; looks++) {
    const reinforced = withStrays(request.pilots, best.pilots, best.arrival, choice.width, journey.share);
    const crowded = best.plan.expectedCount > CHEAP_GAUSSIANS && best.crowding > 1.5 * choice.density;
    if (!reinforced && !crowded) break;
    const next = chooseWidth({
      ...request,
      pilots: reinforced ?? choice.scouts.pilots,
      guess: choice.width,
      outriders: best.pilots,
      outridersWidth: choice.width,
      gaussians: best.volume,
    });
    if (!reinforced && next.width === choice.width && next.duration === choice.duration) break;
    [choice, best] = [next, draft(packet, next, setting, journey)];
  }
  return best.plan;
}
