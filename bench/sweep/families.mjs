// Families of random problems. Each takes a source of random numbers, and gives a problem, the methods to try, their
// options, and the exact traces if there is a closed form. Speeds and frequencies are near 1, and so are wavelengths.
import { freeField, layeredTrace } from './closed-forms.mjs';

const wavelet = { type: 'ricker', frequency: 1, delay: 1.7 };
const STEP = 0.1;
const list = (length, entry) => Array.from({ length }, (_, index) => entry(index));
const samplesOf = (until) => Math.round(until / STEP) + 1;
const timing = (time) => ({ step: STEP, until: Math.ceil(time) });

/** Any geometry in free space: close receivers, grazing paths, a tight `domain`, and meshes finer than needed. */
function freeSpace({ between, pick, spread }) {
  const dimension = pick([1, 2, 2, 2, 3]);
  const far = dimension === 3 ? 2 : spread(2, 20);
  const flat = pick([0, 0.03, 0.5]);
  const points = list(3, () =>
    list(dimension, (axis) => far * (axis === 0 ? between(0.02, 1) : flat * between(-1, 1))),
  );
  const receivers = { points, ...timing(far * 1.2 + 4) };
  const ends = (extreme, margin) =>
    list(dimension, (axis) => extreme(0, ...points.map((point) => point[axis])) + margin);
  const domain = pick([undefined, { min: ends(Math.min, -0.01), max: ends(Math.max, 0.01) }]);
  return {
    problem: { medium: { speed: 1 }, sources: [{ at: list(dimension, () => 0), wavelet }], receivers, domain },
    options: { fd: { spacing: dimension === 2 && far < 8 ? pick([undefined, spread(0.02, 0.05)]) : undefined } },
    exact: points.flatMap((point) =>
      list(samplesOf(receivers.until), (n) => freeField(wavelet, 1, dimension, Math.hypot(...point), n * STEP)),
    ),
  };
}

/** Jumps of the speed, and sometimes of the density: flat or tilted, with beds that may be far thinner than a cell. */
function layers({ between, pick, spread }) {
  const dimension = pick([1, 2, 2]);
  const [dense, tilt] = [pick([false, true]), dimension === 2 ? pick([0, between(-0.8, 0.8)]) : 0];
  const contrast = spread(1.02, 2.5);
  const stack = [{ speed: 1, density: 1 }];
  for (let count = pick([1, 1, 2, 3]), top = between(0.3, 1.5); count > 0; count--, top += spread(0.02, 0.8))
    stack.push({ top, speed: contrast ** between(-0.5, 1), density: dense ? contrast ** between(-1, 1) : 1 });
  const [cos, sin] = [Math.cos(tilt), Math.sin(tilt)];
  const depthFormula = dimension === 1 ? 'x' : `(${cos}*z + ${sin}*x)`;
  const formula = (name) =>
    stack
      .slice(1)
      .reduce(
        (text, layer, i) => `${text} + ${layer[name] - stack[i][name]}*step(${depthFormula} - ${layer.top})`,
        '1',
      );
  const places = [between(-1, stack[1].top - 0.2), between(-1, -0.3), stack.at(-1).top + between(0.2, 1)].map(
    (depth) => ({
      offset: dimension === 1 ? 0 : between(1, 4),
      depth,
    }),
  );
  const points = places.map(({ offset, depth }) =>
    dimension === 1 ? [depth] : [cos * offset + sin * depth, cos * depth - sin * offset],
  );
  const receivers = { points, ...timing(9) };
  return {
    problem: {
      ...(dense && { equation: 'acoustic' }),
      medium: { speed: formula('speed'), ...(dense && { density: formula('density') }) },
      sources: [{ at: list(dimension, () => 0), wavelet }],
      receivers,
    },
    methods: dimension === 1 ? ['fd', 'spectral'] : ['fd'],
    exact: places.flatMap((place) => layeredTrace(wavelet, stack, dimension, place, STEP, samplesOf(receivers.until))),
  };
}

/** A relative change of the medium about x = 0: a slope, a bump, or a grating that may lie under the data too, from far finer than the wave to far coarser. */
function feature({ between, pick, spread }, across = '') {
  const x = `(x - ${between(-0.5, 0.5)}${across})`;
  return pick([
    `${between(-0.8, 0.8)}*tanh(${x}/${spread(0.03, 6)})`,
    `${between(-0.7, 0.7)}*sech(${x}/${spread(0.01, 2)})^2`,
    `${spread(0.002, 0.2)}*sin(${x}*${spread(2, 80)})*exp(-(${x}/${between(1, 3)})^2)`,
    `${spread(0.002, 0.1)}*sin(${x}*${spread(2, 40)})`,
  ]);
}

/** A packet of wavenumber 2 pi that starts at x = -distance. */
const packet = (dimension, width, distance) => ({
  amplitude: `exp(-((x + ${distance})^2${dimension > 1 ? ' + y^2' : ''})/${width ** 2})`,
  phase: '2*pi*x',
  support: {
    min: [-distance - 5 * width, -5 * width].slice(0, dimension),
    max: [5 * width - distance, 5 * width].slice(0, dimension),
  },
});

/** A packet of any equation that crosses one feature in 1-D. */
function packet1d(random) {
  const { pick, spread } = random;
  const [width, change] = [spread(1, 5), feature(random)];
  const { equation, medium, speed } = pick([
    { equation: 'wave', medium: { speed: `1 + ${change}` }, speed: 1 },
    { equation: 'acoustic', medium: { speed: 1, density: `1 + ${change}` }, speed: 1 },
    { equation: 'schroedinger', medium: { potential: `20*${change}` }, speed: 2 * Math.PI },
  ]);
  const [distance, half] = [3 * width + 3, 20 * width + 20];
  const times = [1, 2.2].map((crossings) => (crossings * distance) / speed);
  const grid = { min: [-half], max: [half], points: [2001] };
  return { problem: { equation, medium, initial: packet(1, width, distance), times, grid } };
}

/** A packet or a shot in a smooth 2-D medium, with a lens and a tilted feature. */
function smooth2d(random) {
  const { between, pick, spread } = random;
  const lens = `${between(-0.4, 0.4)}*exp(-((x - ${between(-1, 1)})^2 + (y - ${between(-1, 1)})^2)/${spread(0.1, 2) ** 2})`;
  const medium = { speed: `(1 + ${lens})*(1 + 0.4*${feature(random, ` + ${between(-0.5, 0.5)}*y`)})` };
  const points = list(4, () => [between(-3, 2.5), between(-1.5, 1.5)]);
  const problem = pick([
    { initial: packet(2, 0.8, 2.5), times: [4], grid: { min: [-5, -4], max: [5, 4], points: [61, 51] } },
    { sources: [{ at: [-2, between(-1, 1)], wavelet }], receivers: { points, ...timing(8) } },
  ]);
  return { problem: { medium, ...problem } };
}

/** A shot in a gridded model of random blocks, raw or smoothed. */
function model({ between, pick, spread }) {
  const [shape, block, contrast] = [[24, 16], pick([1, 2, 4]), spread(1.05, 1.8)];
  const speeds = list(24 * 16, () => contrast ** between(-0.3, 0.7));
  const values = list(24 * 16, (i) => speeds[Math.floor(i / 16 / block) * 16 + Math.floor((i % 16) / block)]);
  const spacing = spread(0.1, 0.3);
  const place = () => shape.map((count) => spacing * between(1, count - 2));
  return {
    problem: {
      medium: { speed: { values, shape, spacing, smooth: pick([0, 0, spacing * between(0.5, 2)]) } },
      sources: [{ at: place(), wavelet }],
      receivers: { points: list(4, place), ...timing(24 * spacing + 4) },
    },
  };
}

/** A shot over many wavelengths in a very smooth medium, with a gradient and a lens that casts shadows. */
function longShot({ between, pick, spread }) {
  const lens = `${between(-0.35, 0.35)}*exp(-((x - ${between(5, 15)})^2 + (z - ${between(-4, 4)})^2)/${spread(4, 8) ** 2})`;
  const points = list(pick([1, 5]), () => [between(15, 25), between(-10, 10)]);
  return {
    problem: {
      medium: { speed: `(1 + ${lens})*(1.3 + ${between(0, 0.5)}*tanh(z/15))` },
      sources: [{ at: [0, between(-5, 5)], wavelet }],
      receivers: { points, ...timing(36) },
    },
    methods: ['fd'],
  };
}

export const FAMILIES = { freeSpace, layers, packet1d, smooth2d, model, longShot };
