// Solves over one slab of time on one mesh.
import {
  boxSides,
  type ComplexArray,
  fft,
  gridSpacing,
  type Points,
  product,
  type WorkContext,
} from '@frozenwave/core';
import {
  addBlock,
  type BlockFunction,
  blockSeries,
  chebyshevNodes,
  expand,
  type Expansion,
  expansionTask,
  termsNeeded,
} from './chebyshev.js';
import type { MeshMedium } from './medium.js';
import type { Layout } from './mesh.js';
import type { MeshOperator, Operator } from './mesh-operator.js';
import { SECONDS_PER_TERM, type SlabPlan, turnOver } from './plan.js';
import { placeProbes, type Probes } from './probes.js';
import type { Input } from './responses.js';

export interface Slab {
  readonly plan: SlabPlan;
  readonly layout: Layout;
  readonly operator: Operator;
  readonly medium: Pick<MeshMedium, 'components' | 'diagonal'>;
  readonly inputs: readonly Input[];
  /** When to take snapshots and to sample the receivers, counted from the slab's start. */
  readonly snapshotTimes: readonly number[];
  readonly sampleTimes: readonly number[];
  readonly receivers?: Points;
  /** The error that a series or an interpolation may make. */
  readonly error: number;
}

export interface SlabResult {
  readonly snapshots: readonly ComplexArray[];
  /** The state at the end. */
  readonly fields: readonly ComplexArray[];
  /** The receivers that lie on the mesh, and for each sample time their values, component after component. */
  readonly onMesh: readonly number[];
  readonly samples: readonly ComplexArray[];
  readonly terms: number;
}

/** Fields that fill more of a mesh's band than this are all but zero at its edge. */
const MOST_OCCUPANCY = 0.85;
/** An expansion that takes this long repays the copies to and from another thread. */
const SECONDS_WORTH_SENDING = 0.15;

/** The blocks that give each snapshot, and then each field of the final state. */
function blocksOf({ response }: Input, eigenvalues: Float64Array, { snapshotTimes, plan }: Slab): BlockFunction[] {
  const at = response(eigenvalues);
  return [...snapshotTimes.map((time) => at(time)[0]), ...at(plan.step)];
}

/** For each mode, the index of the mode with the opposite wavenumber. */
function mirrorModes(shape: readonly number[]): Uint32Array {
  return shape.reduce((outer, length) => {
    const next = new Uint32Array(outer.length * length);
    for (let i = 0; i < next.length; i++)
      next[i] = outer[Math.floor(i / length)] * length + ((length - (i % length)) % length);
    return next;
  }, Uint32Array.of(0));
}

/** In a constant medium every mode is an eigenfunction, and moves on exactly. */
async function solveByModes(
  slab: Slab,
  operator: MeshOperator,
  symbol: Float64Array,
  outputs: ComplexArray[],
  context: WorkContext,
) {
  const { shape, weight, potential } = operator;
  const eigenvalues = symbol.map((value) => weight[0] * value + (potential?.[0] ?? 0));
  const mirror = mirrorModes(shape);
  const zeros = new Float64Array(symbol.length);
  for (const { field, response } of slab.inputs) {
    const z = field.slice();
    fft(z, shape);
    // A real 2 x 2 matrix takes z to alpha z + beta conj(z), and conj(z) has the mirrored spectrum.
    const add = (out: ComplexArray, [a = zeros, b = zeros, c = zeros, d = zeros]: BlockFunction): void => {
      for (let i = 0; i < symbol.length; i++) {
        const [re, im, mirrorRe, mirrorIm] = [z[2 * i], z[2 * i + 1], z[2 * mirror[i]], -z[2 * mirror[i] + 1]];
        out[2 * i] +=
          ((a[i] + d[i]) * re - (c[i] - b[i]) * im + (a[i] - d[i]) * mirrorRe - (c[i] + b[i]) * mirrorIm) / 2;
        out[2 * i + 1] +=
          ((a[i] + d[i]) * im + (c[i] - b[i]) * re + (a[i] - d[i]) * mirrorIm + (c[i] + b[i]) * mirrorRe) / 2;
      }
    };
    const at = response(eigenvalues);
    for (const [index, time] of slab.snapshotTimes.entries()) {
      add(outputs[index], at(time)[0]);
      await context.pause();
    }
    at(slab.plan.step).forEach((block, index) => add(outputs[slab.snapshotTimes.length + index], block));
  }
  for (const output of outputs) fft(output, shape, true);
}

/** Runs the expansions, on as many threads as gain, and gives the probes' readings of each. */
async function runExpansions(
  expansions: Expansion[],
  outputs: ComplexArray[],
  context: WorkContext,
  onTerm: () => void,
) {
  const { workers } = context;
  const seconds = (expansions[0]?.terms ?? 0) * SECONDS_PER_TERM * (outputs[0].length / 2);
  const threads = seconds > SECONDS_WORTH_SENDING ? workers.threads : 1;
  const readings: ComplexArray[][] = [];
  for (let first = 0; first < expansions.length; first += threads) {
    const [own, ...others] = expansions.slice(first, first + threads);
    const sent = Promise.all(others.map((expansion, thread) => workers.on(thread, expansionTask, expansion)));
    sent.catch(() => {}); // If this thread's part throws first, that is the error to report.
    const steps = expand(own, outputs);
    let step = steps.next();
    for (; !step.done; step = steps.next()) {
      for (let thread = 0; thread <= others.length; thread++) onTerm();
      await context.pause();
    }
    readings.push(step.value);
    for (const part of await sent) {
      part.outputs.forEach((values, index) => values.forEach((value, i) => (outputs[index][i] += value)));
      readings.push(part.readings);
    }
  }
  return readings;
}

function probesOf({ plan, receivers, sampleTimes, error }: Slab): Probes | undefined {
  if (!receivers || sampleTimes.length === 0) return undefined;
  const spacing = gridSpacing(plan.grid);
  const occupancy = boxSides(plan.inner).map((width, axis) =>
    Math.min(MOST_OCCUPANCY, (width * spacing[axis]) / (2 * Math.PI)),
  );
  const probes = placeProbes(plan, receivers, occupancy, 10 * error);
  return probes.indices.length > 0 ? probes : undefined;
}

export async function solveSlab(
  slab: Slab,
  context: WorkContext,
  progress: (fraction: number) => void,
): Promise<SlabResult> {
  const { plan, layout, operator, inputs, snapshotTimes, sampleTimes } = slab;
  const { components, diagonal } = slab.medium;
  const count = snapshotTimes.length + (layout === 'pair' ? 2 : 1);
  const outputs = Array.from({ length: count }, () => new Float64Array(2 * components * product(operator.shape)));
  const result = { snapshots: outputs.slice(0, snapshotTimes.length), fields: outputs.slice(snapshotTimes.length) };
  const probes = probesOf(slab);
  if (diagonal && !probes && plan.emitters.length === 0 && 'stiff' in operator && 'symbol' in operator.stiff) {
    await solveByModes(slab, operator, operator.stiff.symbol, outputs, context);
    return { ...result, onMesh: [], samples: [], terms: 0 };
  }

  const nodes = chebyshevNodes(operator.low, operator.high, turnOver(layout, operator.low, operator.high, plan.step));
  const expansions = inputs.map((input) => {
    const blocks = blocksOf(input, nodes, slab).map(blockSeries);
    return { operator, field: input.field, blocks, terms: termsNeeded(blocks, slab.error), probes };
  });
  const terms = expansions.reduce((sum, expansion) => sum + expansion.terms, 0);
  let done = 0;
  const readings = await runExpansions(expansions, outputs, context, () => progress(Math.min(1, ++done / terms)));
  if (!probes) return { ...result, onMesh: [], samples: [], terms };

  const samples = sampleTimes.map(() => new Float64Array(2 * components * probes.indices.length));
  for (const [index, { response }] of inputs.entries()) {
    const at = response(nodes);
    for (const [sample, time] of sampleTimes.entries()) {
      const block = blockSeries(at(time)[0]);
      readings[index].forEach((reading, term) => addBlock(samples[sample], block, term, reading));
      await context.pause();
    }
  }
  return { ...result, onMesh: probes.indices, samples, terms };
}
