// An outside method for systems: a sum of plane waves, each moved exactly. The medium is constant, and `domain` is
// one period. Point sources keep only the waves of the sum. It uses nothing but the package's public parts.
import { evaluateAt, gridPoints, pointsFrom } from 'frozenwave';

/** Along each axis. */
const MODES = 8;
/** The steps of the midpoint rule for a source's integral over time. */
const STEPS = 50;

const rowsOf = ({ count, coordinates }) =>
  Array.from({ length: count }, (_, i) =>
    Array.from({ length: coordinates.length / count }, (_, a) => coordinates[a * count + i]),
  );
const dot = (a, b) => a.reduce((sum, entry, i) => sum + entry * b[i], 0);
const turned = ([re, im], angle) => [
  re * Math.cos(angle) - im * Math.sin(angle),
  re * Math.sin(angle) + im * Math.cos(angle),
];
const total = (terms) => terms.reduce((sum, term) => [sum[0] + term[0], sum[1] + term[1]], [0, 0]);

/** Each wave is { k, amplitude, at }: its complex amplitude for each component, and a complex factor at each time. */
function wavesOf({ equation, initial, sources, domain, components }) {
  const sides = domain.min.map((low, axis) => domain.max[axis] - low);
  const points = sides.map(() => MODES);
  const grid = { min: domain.min, max: domain.max.map((high, axis) => high - sides[axis] / MODES), points };
  const nodes = rowsOf(gridPoints(grid));
  const highest = sides.map((side) => (Math.PI * (MODES - 2)) / side);
  const modes = rowsOf(gridPoints({ min: highest.map((k) => -k), max: highest, points: points.map((n) => n - 1) }));
  const parts = initial && equation.split({ grid, carrier: sides.map(() => 0), ...initial.sample(grid) }, 1e-12);
  const volume = sides.reduce((a, b) => a * b);
  return modes.flatMap((k) =>
    equation.branches.flatMap(({ hamiltonian, polarisation }, branch) => {
      const state = pointsFrom([[...domain.min, ...k]]);
      const [omega] = evaluateAt(hamiltonian, state);
      const free = parts && {
        k,
        amplitude: components.map((_, c) =>
          total(nodes.map((x, i) => turned(parts[branch].subarray(2 * (c * nodes.length + i)), -dot(k, x)))),
        ),
        at: (time) => turned([1 / nodes.length, 0], -omega * time),
      };
      const projector = new Float64Array(2 * components.length ** 2);
      polarisation.projector.evaluate(state, projector);
      const forced = (omega > 0 ? sources : []).map(({ at, wavelet, force, moment }) => {
        const push = k.map((_, j) => turned([force?.[j] ?? 0, moment ? -dot(moment[j], k) : 0], -dot(k, at)));
        const mass = volume * equation.elastic.density.constant;
        return {
          k,
          amplitude: k.map((_, i) =>
            total(push.map((entry, j) => entry.map((part) => part * projector[2 * (k.length * i + j)]))),
          ),
          at(time) {
            const times = Array.from({ length: STEPS }, (_, step) => ((step + 0.5) * time) / STEPS);
            const sum = dot(
              times.map((s) => wavelet.value(s)),
              times.map((s) => Math.sin(omega * (time - s))),
            );
            return [(sum * time) / (STEPS * omega * mass), 0];
          },
        };
      });
      return free ? [free, ...forced] : forced;
    }),
  );
}

/** One component at each place and each time. */
function valuesOf(waves, component, places, times) {
  const values = new Float64Array(2 * places.length * times.length);
  for (const { k, amplitude, at } of waves)
    times.map(at).forEach(([a, b], sample) =>
      places.forEach((x, place) => {
        const [re, im] = turned(amplitude[component], dot(k, x));
        values[2 * (place * times.length + sample)] += re * a - im * b;
        values[2 * (place * times.length + sample) + 1] += re * b + im * a;
      }),
    );
  return values;
}

async function* propagate(problem) {
  const { components, grid, times, receivers } = problem;
  const waves = wavesOf(problem);
  for (const [index, time] of times.entries()) {
    for (const component of components.keys()) {
      const values = valuesOf(waves, component, rowsOf(gridPoints(grid)), [time]);
      yield { type: 'patch', index, component, patch: { grid, offset: grid.points.map(() => 0), values } };
    }
    yield { type: 'snapshot', index };
  }
  if (!receivers) return;
  const samples = Array.from({ length: receivers.samples }, (_, sample) => sample * receivers.step);
  for (const component of components.keys())
    yield { type: 'traces', component, values: valuesOf(waves, component, rowsOf(receivers.points), samples) };
}

export default {
  name: 'plane-waves',
  methods: [
    {
      name: 'plane-waves',
      description: 'A sum of plane waves in a constant medium',
      wavefield: 'patches',
      supports: ['initial', 'sources', 'times', 'receivers', 'components'],
      create: () => ({ propagate, forecast: async () => ({ seconds: 0, error: 0 }) }),
    },
  ],
  reconstructors: [{ name: 'patches', description: 'None is needed', wavefield: 'patches', create: () => ({}) }],
};
