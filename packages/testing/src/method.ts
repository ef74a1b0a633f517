import {
  brief,
  CancelledError,
  gridAxis,
  messageOf,
  type NumberArray,
  type Problem,
  type ProblemInput,
  type Result,
  type Settings,
  type Solver,
  UnsupportedError,
} from '@frozenwave/core';
import { ConformanceError, demand, largest, largestGap } from './conformance.js';

export interface MethodCheck extends Settings {
  readonly method: string;
  /** For a method that cannot take the kit's own, a 1-D wave packet. Its values are then not judged. */
  readonly problem?: ProblemInput;
  /** The error allowed on the kit's packet, relative to its peak; 0.02 by default. */
  readonly accuracy?: number;
}

const WAVENUMBER = 200;
const SPEED = 2;
/** u_t is given in full, so that the packet moves to the right without change. */
const PACKET: ProblemInput = {
  epsilon: 1 / WAVENUMBER,
  medium: { speed: SPEED },
  initial: {
    type: 'wkb',
    amplitude: 'exp(-x^2)',
    phase: 'x',
    velocity: `${SPEED} * (2*x*eps - i) * exp(-x^2)`,
    support: { min: [-5], max: [5] },
  },
  times: [0, 0.1, 0.25],
  grid: { min: [-0.7], max: [1.9], points: [37] },
};
const RECEIVERS = { points: [[0.83], [-0.21]], step: 0.05, until: 0.25 };

const SOLID = { vp: 2, vs: 1.2, density: 3 };
const SOLID_WAVENUMBER = 40;
/** Real data at rest, so that each mode goes both ways. On the x axis the first component is P, and the second S. */
const SOLID_PACKET: ProblemInput = {
  equation: 'elastic',
  medium: SOLID,
  initial: {
    type: 'field',
    u: [1, 2].map((size) => `${size} * exp(-2*x^2 - y^2) * cos(${SOLID_WAVENUMBER}*x)`),
    support: { min: [-2.4, -3.4], max: [2.4, 3.4] },
  },
  times: [0.1],
  grid: { min: [-0.5, 0], max: [0.7, 0], points: [37, 1] },
};

function checkPacket({ values }: NumberArray, travelled: readonly number[], accuracy: number, what: string): void {
  const exact = travelled.flatMap((x) => [Math.cos, Math.sin].map((wave) => Math.exp(-x * x) * wave(WAVENUMBER * x)));
  const gap = largestGap(Float64Array.from(exact), values);
  demand(gap <= accuracy, `${what} is off from the closed form by ${brief(gap)}, and ${brief(accuracy)} is allowed.`);
}

/** Solves, and gives the events as words. A refusal stays what it is; any other failure breaks the contract. */
async function observe(solver: Solver, input: ProblemInput, settings: Settings): Promise<[Result, string[]]> {
  const events: string[] = [];
  const listeners = (['stage', 'progress', 'snapshot', 'done'] as const).map((name) => {
    const listener = (detail: unknown): void => void events.push(typeof detail === 'string' ? detail : name);
    solver.events.on(name, listener);
    return () => solver.events.off(name, listener);
  });
  try {
    return [await solver.solve(input, settings), events];
  } catch (error) {
    if (!(error instanceof UnsupportedError))
      throw new ConformanceError(`The run failed: ${messageOf(error)}`, { cause: error });
    demand(!events.includes('propagate'), `The method refused only after it had begun its work: ${error.message}`);
    throw error;
  } finally {
    listeners.forEach((remove) => remove());
  }
}

function checkEvents(events: readonly string[], { times }: Problem): void {
  const order = events.filter((event) => event !== 'progress').join(' ');
  const expected = ['prepare', 'plan', 'propagate', ...times.map(() => 'snapshot'), 'done'].join(' ');
  demand(order === expected, `The events were "${order}", not "${expected}".`);
  // The solver itself reports the end.
  demand(
    events.filter((event) => event === 'progress').length > 1,
    'The method reports no progress before the end. Call context.progress as it works.',
  );
}

function survivesJson(value: unknown): boolean {
  if (typeof value === 'number') return Number.isFinite(value);
  if (typeof value !== 'object') return ['string', 'boolean', 'undefined'].includes(typeof value);
  if (value === null) return true;
  return (
    (Array.isArray(value) || Object.getPrototypeOf(value) === Object.prototype) &&
    Object.values(value).every(survivesJson)
  );
}

function checkRecord({ record }: Result): void {
  for (const [name, value] of Object.entries(record.parameters))
    demand(
      survivesJson(value),
      `The recorded parameter "${name}" does not survive JSON. Use finite numbers and plain lists.`,
    );
}

async function checkCancellation(solver: Solver, input: ProblemInput, settings: Settings): Promise<void> {
  const controller = new AbortController();
  const abort = (): void => controller.abort();
  solver.events.once('progress', abort);
  const outcome = await solver
    .solve(input, { ...settings, signal: controller.signal })
    .catch((error: unknown) => error);
  solver.events.off('progress', abort);
  demand(
    outcome instanceof CancelledError,
    `A cancelled run must end with a CancelledError, but ${outcome instanceof Error ? `ended with: ${outcome.message}` : 'went on to the end.'}`,
  );
}

/** A method may refuse what it does not take. */
function unlessRefused(error: unknown): void {
  if (!(error instanceof UnsupportedError)) throw error;
}

async function checkComponents(solver: Solver, settings: Settings, accuracy: number): Promise<void> {
  const [{ snapshots, record }] = await observe(solver, SOLID_PACKET, settings);
  const [{ values, time }] = snapshots;
  const profile = (x: number): number => Math.exp(-2 * x * x) * Math.cos(SOLID_WAVENUMBER * x);
  [SOLID.vp, SOLID.vs].forEach((speed, component) => {
    const exact = gridAxis(record.grid!, 0).map((x) => (profile(x - speed * time) + profile(x + speed * time)) / 2);
    const gap = largest(exact.map((value, i) => value - values[2 * i + component] / (1 + component)));
    demand(
      gap <= accuracy,
      `Component ${component} of an elastic packet, its ${'PS'[component]} wave, is off from the closed form by ${brief(gap)}, and ${brief(accuracy)} is allowed.`,
    );
  });
}

async function checkTraces(solver: Solver, settings: Settings, accuracy: number): Promise<void> {
  const [{ traces }] = await observe(solver, { ...PACKET, times: [], receivers: RECEIVERS }, settings);
  const travelled = RECEIVERS.points.flatMap(([x]) =>
    Array.from({ length: traces!.shape[1] }, (_, sample) => x - SPEED * sample * RECEIVERS.step),
  );
  checkPacket(traces!, travelled, accuracy, 'A trace');
}

/**
 * Checks that a method of this solver keeps the contract: every snapshot once and in order, events in order, progress,
 * a record that survives JSON, the same answer twice, cancellation, and traces and a system's components or else an early refusal.
 */
export async function checkMethod(
  solver: Solver,
  { problem: own, accuracy = 0.02, ...settings }: MethodCheck,
): Promise<void> {
  const input = own ?? PACKET;
  await solver.check(input, settings);
  const problem = await solver.prepare(input, settings.options);
  const [result, events] = await observe(solver, input, settings);
  checkEvents(events, problem);
  checkRecord(result);
  await checkCancellation(solver, input, settings);

  const { method } = result.record.settings;
  let [again] = await observe(solver, input, settings);
  // A method that picks another by their times may pick differently. Only then is its first choice forced.
  if (again.record.settings.method !== method) [again] = await observe(solver, input, { ...settings, method });
  result.snapshots.forEach((snapshot, index) => {
    const { values, time } = snapshot;
    demand(
      largestGap(values, again.snapshots[index].values) <= 1e-5 * largest(values),
      `A second run gives another field at t = ${time}. Keep no state from one run to the next.`,
    );
    if (own) return;
    const travelled = [...gridAxis(problem.grid!, 0)].map((x) => x - SPEED * time);
    checkPacket(snapshot, travelled, accuracy, `The field at t = ${time}`);
  });
  for (const check of own ? [] : [checkTraces, checkComponents])
    await check(solver, settings, accuracy).catch(unlessRefused);
}
