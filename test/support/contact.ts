// An explosion above the flat contact z = 0 of two uniform media in 2-D, as a sum of plane waves exp(s t + i k x + q z).
// Each is reflected and transmitted with Zoeppritz's coefficients, which keep the displacement and the traction
// continuous. The upper medium (z < 0) may be a fluid, which slips.
import { integrate, type Signal } from './green.js';
import { type Solid, stokesField } from './stokes.js';

type Complex = readonly [re: number, im: number];

const add = (a: Complex, b: Complex): Complex => [a[0] + b[0], a[1] + b[1]];
const mul = (a: Complex, b: Complex): Complex => [a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]];
const scale = (a: Complex, factor: number): Complex => [a[0] * factor, a[1] * factor];
const over = (a: Complex, b: Complex): Complex => scale(mul(a, [b[0], -b[1]]), 1 / (b[0] ** 2 + b[1] ** 2));
const exp = ([re, im]: Complex): Complex => scale([Math.cos(im), Math.sin(im)], Math.exp(re));
const root = ([re, im]: Complex): Complex => exp([Math.log(re * re + im * im) / 4, Math.atan2(im, re) / 2]);

/** Gauss and Jordan's elimination. The last column is the right-hand side. */
function solve(rows: Complex[][]): Complex[] {
  for (let i = 0; i < rows.length; i++) {
    rows.push(...rows.splice(i).sort((a, b) => Math.hypot(...b[i]) - Math.hypot(...a[i])));
    const pivot = rows[i].map((entry) => over(entry, rows[i][i]));
    rows = rows.map((row, r) =>
      r === i ? pivot : row.map((entry, c) => add(entry, scale(mul(row[i], pivot[c]), -1))),
    );
  }
  return rows.map((row) => row[rows.length]);
}

/** A plane wave that goes up (1) or down (-1), with u_x, u_z and the two tractions at z = 0. */
function planeWave({ vp, vs, density }: Solid, mode: 'P' | 'S', up: number, s: Complex, k: number) {
  const q = scale(root(add([k * k, 0], scale(mul(s, s), (mode === 'P' ? vp : vs) ** -2))), up);
  const ik: Complex = [0, k];
  const [ux, uz] = mode === 'P' ? [ik, q] : [scale(q, -1), ik];
  const normal = add(scale(mul(ik, ux), vp ** 2 - 2 * vs ** 2), scale(mul(q, uz), vp ** 2));
  const shear = scale(add(mul(q, ux), mul(ik, uz)), vs ** 2);
  return { q, up, state: [ux, uz, scale(normal, density), scale(shear, density)] };
}

/** The record is periodic over this many durations, and what wraps round is damped by exp(-DAMPING). */
const [PERIODS, DAMPING] = [1.5, 12];

/** Traces in the order of a result, for the moment I at (0, -height). The wavelet has nothing above the angular frequency `highest`. */
export function contactTraces(
  wavelet: Signal,
  highest: number,
  [upper, lower]: readonly Solid[],
  height: number,
  { points, step, until }: { points: readonly (readonly number[])[]; step: number; until: number },
): number[] {
  const times = Array.from({ length: Math.round(until / step) + 1 }, (_, sample) => sample * step);
  const explosion = { at: [0, -height], moment: [0, 1].map((a) => [1 - a, a]) };
  const traces = points.map((point) =>
    times.map((time) => (point[1] < 0 ? stokesField(wavelet, upper, explosion, point, time) : [0, 0])),
  );
  const period = PERIODS * until;
  // The sum over k stands for a row of sources, whose other members are too far away to be heard.
  const spacing = Math.max(upper.vp, lower.vp) * until + Math.max(...points.map(([x]) => Math.abs(x)));
  for (let omega = Math.PI / period; omega < highest; omega += (2 * Math.PI) / period) {
    const s: Complex = [DAMPING / period, omega];
    const [re, im] = [0, 1].map((part) => integrate((t) => wavelet(t) * exp(scale(s, -t))[part], until, 2000));
    const spectra = points.map((): Complex[] => [0, 1].map(() => [0, 0]));
    const count = Math.ceil(((omega / upper.vp + DAMPING / height) * spacing) / (2 * Math.PI));
    for (let n = -count; n <= count; n++) {
      const k = (2 * Math.PI * n) / spacing;
      const incident = planeWave(upper, 'P', -1, s, k);
      const size = over(
        mul([re, im], exp(scale(incident.q, height))),
        scale(incident.q, 2 * upper.density * upper.vp ** 2 * spacing),
      );
      const waves = [planeWave(upper, 'P', 1, s, k), planeWave(lower, 'P', -1, s, k), planeWave(lower, 'S', -1, s, k)];
      if (upper.vs > 0) waves.push(planeWave(upper, 'S', 1, s, k));
      const coefficients = solve(
        [0, 1, 2, 3]
          .slice(-waves.length)
          .map((row) => [...waves.map(({ state, up }) => scale(state[row], -up)), incident.state[row]]),
      );
      points.forEach(([x, z], receiver) =>
        waves.forEach(({ q, up, state }, wave) => {
          if (up > 0 !== z < 0) return;
          const amplitude = mul(mul(size, coefficients[wave]), exp(add([0, k * x], scale(q, z))));
          spectra[receiver] = spectra[receiver].map((sum, axis) => add(sum, mul(amplitude, state[axis])));
        }),
      );
    }
    traces.forEach((trace, receiver) =>
      trace.forEach((u, sample) =>
        spectra[receiver].forEach(
          (value, axis) => (u[axis] += (2 / period) * mul(value, exp(scale(s, times[sample])))[0]),
        ),
      ),
    );
  }
  return traces.flat(2);
}
