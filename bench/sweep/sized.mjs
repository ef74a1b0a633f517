// Problems of each kind that take from a tenth of a second to several seconds, for the models of cost.
const list = (length, first, others) => Array.from({ length }, (_, axis) => (axis === 0 ? first : others));
const across = (dimension) => ['', ' + y^2', ' + y^2 + z^2'][dimension - 1];
const bump = (dimension) => `exp(-6*((x - 0.6)^2${across(dimension)}))`;
const evenly = (count, until) => Array.from({ length: count }, (_, index) => (until * (index + 1)) / count);
const gridOf = (dimension, points) => ({
  min: list(dimension, -0.3, -0.6),
  max: list(dimension, 1.5, 0.6),
  points: list(dimension, points, points),
});
const lineOf = (dimension, count, step, until) => ({
  line: { from: list(dimension, 0.3, -0.2), to: list(dimension, 0.9, 0.2), count },
  step,
  until,
});

function packet(dimension, wavenumber, extra = {}) {
  return {
    epsilon: 1 / wavenumber,
    medium: { speed: `1 - 0.3*${bump(dimension)}` },
    initial: {
      amplitude: `exp(-50*(x^2${across(dimension)}))`,
      phase: 'x',
      support: { min: list(dimension, -0.55, -0.55), max: list(dimension, 0.55, 0.55) },
    },
    times: [1],
    grid: gridOf(dimension, [2001, 201, 33][dimension - 1]),
    ...extra,
  };
}

const quantum = (dimension, wavenumber, potential) =>
  packet(dimension, wavenumber, { equation: 'schroedinger', medium: { potential } });

function shot(dimension, frequency, extra = {}) {
  return {
    medium: { speed: `1 - 0.3*${bump(dimension)}` },
    sources: [{ at: list(dimension, 0, 0), wavelet: { type: 'ricker', frequency, delay: 1.7 / frequency } }],
    receivers: lineOf(dimension, 20, 0.1 / frequency, 1.2 + 3 / frequency),
    ...extra,
  };
}

const dense = (dimension) => ({
  equation: 'acoustic',
  medium: { speed: '1 + 0.1*x', density: `1 + ${bump(dimension)}` },
});

export const SIZED = {
  'packet 1-D 256': packet(1, 256),
  'packet 1-D 8192': packet(1, 8192),
  'packet 1-D, 100 snapshots': packet(1, 1024, { times: evenly(100, 1) }),
  'packet 2-D 64': packet(2, 64),
  'packet 2-D 256': packet(2, 256),
  'packet 2-D 512': packet(2, 512),
  'packet 2-D, constant': packet(2, 512, { medium: { speed: 1 } }),
  'packet 2-D, guide': packet(2, 128, { medium: { speed: '1 + y^2' }, times: [1.4] }),
  'packet 2-D, density': packet(2, 128, dense(2)),
  'packet 2-D, 30 snapshots': packet(2, 128, { times: evenly(30, 1) }),
  'packet 2-D, fine grid': packet(2, 128, { grid: gridOf(2, 1201) }),
  'packet 2-D, receivers': packet(2, 128, { receivers: lineOf(2, 100, 0.005, 1) }),
  'packet 2-D 8192, 30 snapshots': packet(2, 8192, { times: evenly(30, 1), grid: gridOf(2, 801) }),
  'packet 2-D 8192, receivers': packet(2, 8192, { receivers: lineOf(2, 1000, 0.01, 1) }),
  'packet 2-D 8192, long': packet(2, 8192, { medium: { speed: '1 + y^2' }, times: [12] }),
  'packet 3-D 32': packet(3, 32, { times: [0.5] }),
  'packet 3-D, constant': packet(3, 64, { medium: { speed: 1 }, times: [0.5] }),
  'quantum 1-D': quantum(1, 1024, '0.3*x^4'),
  'quantum 1-D, harmonic': { ...quantum(1, 100, '(x - 0.6)^2'), times: [9] },
  'quantum 2-D 64': quantum(2, 64, `-0.3*${bump(2)}`),
  'quantum 2-D 192': quantum(2, 192, `-0.3*${bump(2)}`),
  'shot 1-D': shot(1, 300),
  'shot 2-D 8': shot(2, 8),
  'shot 2-D 20': shot(2, 20),
  'shot 2-D, density': shot(2, 10, dense(2)),
  'shot 2-D, 1000 receivers': shot(2, 10, { receivers: lineOf(2, 1000, 0.004, 1.5) }),
  'shot 2-D, snapshots': shot(2, 10, { receivers: undefined, times: evenly(8, 1.2), grid: gridOf(2, 301) }),
  'shot 3-D': shot(3, 2.5),
};
