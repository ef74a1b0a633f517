// Families of random problems for FGA, from well within its reach to well past it. Speeds and wavelengths are near 1.
// Each grid covers the whole wave, and the receivers lie in its way.

const list = (length, entry) => Array.from({ length }, (_, index) => entry(index));

/** A packet at `centre` that heads along x. */
function packet(centre, width, wavenumber = 2 * Math.PI, focus = Infinity) {
  const offsets = centre.map((place, axis) => `(${'xy'[axis]} - ${place})^2`);
  return {
    amplitude: `exp(-(${offsets.join(' + ')})/${2 * width ** 2})`,
    phase: `${wavenumber}*(x - ${offsets[1] ?? 0}*${1 / (2 * focus)})`,
    support: { min: centre.map((place) => place - 5 * width), max: centre.map((place) => place + 5 * width) },
  };
}

/** A sum of plane waves of unit variance, whose gradient changes over about `scale`. */
function ripples({ between }, dimension, scale) {
  const terms = list(6, () => {
    const [angle, wavenumber] = [between(0, Math.PI), between(0.3, 1.5) / scale];
    const along = dimension === 1 ? 'x' : `(${Math.cos(angle)}*x + ${Math.sin(angle)}*y)`;
    return `sin(${wavenumber}*${along} + ${between(0, 7)})`;
  });
  return `(${terms.join(' + ')})/sqrt(3)`;
}

/** A quantum packet in a well, for up to forty periods. */
function wells({ between, pick, spread }) {
  const dimension = pick([1, 1, 2]);
  const epsilon = dimension === 1 ? spread(0.002, 0.04) : spread(0.01, 0.04);
  const bent = pick([
    `x^2/2 + ${spread(0.003, 0.3)}*x^4`,
    `1 - cos(x) + 0.001*x^4`,
    `cosh(x) + ${between(-0.05, 0.05)}*x^3`,
    `x^2/2 + ${spread(0.003, 0.1)}*exp(-((x - ${between(-0.5, 0.5)})/${spread(0.05, 1)})^2)`,
  ]);
  const potential = dimension === 1 ? bent : `${bent} + ${between(0.3, 0.8)}*y^2 + ${spread(0.01, 0.2)}*x^2*y^2`;
  const centre = list(dimension, (axis) => between(0.3, 0.9) / (1 + axis));
  const initial = packet(centre, spread(0.7, 1.5) * Math.sqrt(epsilon), between(0, 0.4));
  const grid = {
    min: centre.map(() => -2),
    max: centre.map(() => 2),
    points: centre.map(() => [801, 81][dimension - 1]),
  };
  const times = [2 * Math.PI * spread(0.2, dimension === 1 ? 40 : 2)];
  return { equation: 'schroedinger', epsilon, medium: { potential }, initial, times, grid };
}

/** A packet in a slow channel, which focuses it again and again. */
function guides({ between, pick, spread }) {
  const [width, depth, time] = [spread(5, 20), spread(0.05, 0.5), spread(20, 120)];
  const profile = pick([`exp(-(y/${width})^2)`, `sech(y/${width})^2`, `1/(1 + (y/${width})^2)`]);
  const centre = [0, between(0, 0.3) * width];
  const grid = { min: [time - 15, -2 * width], max: [time + 15, 2 * width], points: [121, 61] };
  return {
    medium: { speed: `1 + ${depth}*(1 - ${profile})` },
    initial: packet(centre, spread(1.5, 3)),
    times: [time],
    grid,
  };
}

/** A packet, plain or focused, in a smooth random medium; for waves or for sound. */
function randomMedia(random) {
  const { between, pick, spread } = random;
  const [time, scale] = [spread(10, 50), spread(2, 20)];
  const field = () => `exp(${spread(0.01, 0.12)}*${ripples(random, 2, scale)})`;
  const initial = packet([0, 0], spread(1, 2.5), 2 * Math.PI, pick([Infinity, between(0.4, 1) * time]));
  const outputs = pick([
    { times: [time], grid: { min: [0.6 * time - 8, -20], max: [1.4 * time + 8, 20], points: [141, 81] } },
    { receivers: { points: list(9, (i) => [0.7 * time, 1.5 * (i - 4)]), step: 0.2, until: Math.ceil(time + 8) } },
  ]);
  const medium = pick([
    { medium: { speed: field() } },
    { equation: 'acoustic', medium: { speed: field(), density: field() } },
  ]);
  return { ...medium, initial, ...outputs };
}

/** A shot in a gradient with ripples, as a formula or as a smoothed model of random blocks. */
function sources(random) {
  const { between, pick, spread } = random;
  const [far, gradient, contrast] = [spread(5, 20), between(0, 0.4), spread(0.01, 0.15)];
  const [shape, spacing] = [[40, 30], far / 20];
  const blocks = list(64, () => between(-2, 2));
  const values = list(40 * 30, (i) =>
    Math.exp((gradient * (i % 30)) / 20 + contrast * blocks[8 * Math.floor(i / 150) + Math.floor((i % 30) / 4)]),
  );
  const speed = pick([
    `exp(${gradient}*tanh(y/${far}) + ${contrast}*${ripples(random, 2, spread(2, 20))})`,
    { values, shape, spacing, smooth: spacing * spread(1.5, 6) },
  ]);
  const at = [0.5 * far, between(0.3, 1) * far];
  const line = { from: [0.3 * far, 0.1 * far], to: [1.5 * far, between(0.1, 0.5) * far], count: 12 };
  const receivers = { line, step: 0.1, until: Math.ceil(1.6 * far + 4) };
  return { medium: { speed }, sources: [{ at, wavelet: { type: 'ricker', frequency: 1 } }], receivers };
}

/** A packet, a bump, a push or a source on a line, for up to a thousand wavelengths. */
function longTimes(random) {
  const { pick, spread } = random;
  const [time, width] = [spread(20, 1000), spread(0.5, 3)];
  const speed = `exp(${spread(0.01, 0.2)}*${ripples(random, 1, spread(1, 100))})`;
  const [bump, support] = [`exp(-(x/${width})^2)`, { min: [-5 * width], max: [5 * width] }];
  const start = pick([
    { initial: packet([0], width) },
    { initial: packet([0], 2 * width) },
    { initial: { type: 'field', u: bump, ut: '0', support } },
    { initial: { type: 'field', u: '0', ut: bump, support } },
    { sources: [{ at: [0], wavelet: { type: 'ricker', frequency: 1 / width } }] },
  ]);
  const half = 1.5 * time + 20;
  return {
    medium: { speed },
    ...start,
    times: [time],
    grid: { min: [-half], max: [half], points: [Math.ceil(10 * half)] },
  };
}

export const RAY_FAMILIES = { wells, guides, randomMedia, sources, longTimes };
