// Programs that must compile, and after each `@ts-expect-error` one that must not. They are never run.
import { createSolver, type InputOf, numeric, solve, type StrictOptions, type StrictProblem, z } from 'frozenwave';

const shifted = z.strictObject({ shift: z.array(numeric()) });

declare module 'frozenwave' {
  interface KnownEquations {
    anisotropic: { medium: { along: unknown; tilt?: unknown } };
    damped: { medium: { speed: unknown }; options: { rate: number } };
  }
  interface KnownMedia {
    shifted: InputOf<typeof shifted>;
  }
  interface KnownWavelets {
    chirp: { from: number; to: number };
  }
  interface KnownMethods {
    probe: { base?: number };
  }
}

const problem = (given: StrictProblem) => void Promise.all([solve(given), createSolver().prepare(given)]);
const options = (given: StrictOptions) => void Promise.all([solve({}, given), createSolver().solve({}, given)]);

const support = { min: [-1, -1], max: [1, '1/2'] } as const;
const medium = { speed: 1500 };
const at = [0, 0];
const wavelet = { frequency: 5 };
const rock = { vp: 2, vs: '1 + z', density: 1 };

problem({ medium, initial: { amplitude: (x, y) => [x, y], phase: (x) => x, support }, times: [1] });
problem({
  medium: { speed: (x, z) => x + z },
  initial: { type: 'field', u: { file: 'u.h5', array: 'u', spacing: 1 } },
});
problem({ medium: { speed: { values: new Float32Array(4), shape: [2, 2], spacing: 1 } } });
problem({ equation: 'acoustic', medium: { speed: { file: 'vp.nc', axes: ['z', 'x'] }, density: 1 } });
problem({ equation: { type: 'schroedinger' }, initial: { type: 'field', u: { values: [1, 2], spacing: 1 } } });
problem({ medium, sources: [{ at, wavelet: { type: 'sampled', file: 'w.csv', timeColumn: 1 } }] });
problem({ medium, shots: { points: [at], focus: at, wavelet: { type: 'tone-burst', frequency: 1, window: 'hann' } } });
problem({ medium, shots: [{ sources: [{ at, wavelet }], receivers: { points: [at] } }] });
problem({ equation: 'elastic', medium: rock, sources: [{ at, wavelet, force: [0, 1], moment: [at, at] }] });
problem({ equation: 'elastic', medium: rock, initial: { type: 'field', u: ['x', { file: 'u.npy' }], support } });
problem({ equation: 'anisotropic', medium: { along: { type: 'shifted', shift: ['1/2'] } } });
problem({ equation: { type: 'damped', rate: 1 }, medium, shots: { at, wavelet: { type: 'chirp', from: 1, to: 2 } } });
options({ method: 'fga', integrator: 'rk4', options: { fga: { width: 'sqrt(eps)' }, fd: { order: 8 } }, folder: '.' });
options({ method: 'probe', options: { probe: { base: 7 } } });
void solve({ medium, sources: [{ at, wavelet }] } satisfies StrictProblem, { method: 'fd' } satisfies StrictOptions);

// @ts-expect-error
problem({ medium: { sped: 1 } });
// @ts-expect-error
problem({ medium: { speed: 1, densty: 1 } });
// @ts-expect-error: the wave equation has no density
problem({ medium: { speed: 1, density: 1 } });
// @ts-expect-error
problem({ equation: 'acoustic', medium });
// @ts-expect-error
problem({ equation: 'schrodinger' });
// @ts-expect-error
problem({ medium, time: [1] });
// @ts-expect-error
problem({ medium: { speed: { file: 'vp.npy', spasing: 1 } } });
// @ts-expect-error
problem({ medium: { speed: { file: 'vp.npy', format: 'numpy' } } });
// @ts-expect-error
problem({ medium, initial: { amplitud: 1, phase: 'x', support } });
// @ts-expect-error
problem({ medium, initial: { amplitude: 1, phase: 'x', velocty: 1, support } });
// @ts-expect-error: `u` belongs to the type `field`
problem({ medium, initial: { amplitude: 1, phase: 'x', u: 1, support } });
// @ts-expect-error
problem({ medium, initial: { type: 'field', u: { file: 'u.npy', orign: at } } });
// @ts-expect-error
problem({ medium, sources: [{ at, wavelet: { type: 'riker', frequency: 5 } }] });
// @ts-expect-error: a Ricker wavelet has no cycles
problem({ medium, sources: [{ at, wavelet: { frequency: 5, cycles: 3 } }] });
// @ts-expect-error
problem({ medium, sources: [{ att: at, wavelet }] });
// @ts-expect-error
problem({ medium, shots: { at, wavelet: { type: 'sampled', file: 'w.csv', timeColum: 1 } } });
// @ts-expect-error
problem({ medium, shots: [{ sources: [{ at, wavelet: { frequency: 5, dely: 1 } }] }] });
// @ts-expect-error
problem({ equation: 'elastic', medium: rock, sources: [{ at, wavelet, forse: [0, 1] }] });
// @ts-expect-error
problem({ equation: 'elastic', medium: { vp: 2, density: 1 } });
// @ts-expect-error
problem({ equation: 'anisotropic', medium: { along: 1, tlt: 1 } });
// @ts-expect-error: it needs its rate
problem({ equation: 'damped', medium });
// @ts-expect-error
problem({ medium: { speed: { type: 'shifted', shift: 1 } } });
// @ts-expect-error
options({ options: { fga: { widht: 0.1 } } });
// @ts-expect-error
options({ options: { fag: { width: 0.1 } } });
// @ts-expect-error
options({ options: { rk4: { order: 4 } } });
// @ts-expect-error
options({ options: { fd: { scheme: 'leapfrogg' } } });
// @ts-expect-error
options({ method: 'spectal' });
// @ts-expect-error
options({ options: { probe: { bas: 7 } } });
