// The field of a Ricker source, in free space and over a stack of flat layers. It uses nothing of the solver.

const ricker = ({ frequency, delay }, time) => {
  const square = (Math.PI * frequency * (time - delay)) ** 2;
  return (1 - 2 * square) * Math.exp(-square);
};

/** u for u_tt = speed^2 Lap u + ricker delta, at a distance. */
export function freeField(wavelet, speed, dimension, distance, time) {
  const arrival = distance / speed;
  if (time <= arrival) return 0;
  const lag = time - arrival - wavelet.delay;
  if (dimension === 1) return (lag * Math.exp(-((Math.PI * wavelet.frequency * lag) ** 2))) / (2 * speed);
  if (dimension === 3) return ricker(wavelet, time - arrival) / (4 * Math.PI * speed ** 2 * distance);
  // The integrand is even at 0 and vanishes at the end, so the midpoint rule converges faster than any power.
  const [end, count] = [Math.acosh(time / arrival), 600];
  let sum = 0;
  for (let i = 0.5; i < count; i++) sum += ricker(wavelet, time - arrival * Math.cosh((i * end) / count));
  return (sum * end) / (count * 2 * Math.PI * speed ** 2);
}

const plus = (a, b) => [a[0] + b[0], a[1] + b[1]];
const minus = (a, b) => [a[0] - b[0], a[1] - b[1]];
const times = (a, b) => [a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]];
const scaled = (a, factor) => [a[0] * factor, a[1] * factor];
const over = (a, b) => scaled(times(a, [b[0], -b[1]]), 1 / (b[0] ** 2 + b[1] ** 2));
const exp = (a) => scaled([Math.cos(a[1]), Math.sin(a[1])], Math.exp(a[0]));
/** exp(i k length) */
const phase = (k, length) => exp([-k[1] * length, k[0] * length]);

/** The root in the upper half plane. */
function root([re, im]) {
  const angle = Math.atan2(Math.abs(im), re) / 2;
  return scaled([Math.cos(angle), Math.sin(angle)], Math.sqrt(Math.hypot(re, im)));
}

/** A plane wave's vertical wavenumbers, and what the stack reflects at its top and transmits at its last interface. */
function response(layers, omega, across) {
  const vertical = layers.map(({ speed }) => root(minus(scaled(times(omega, omega), speed ** -2), [across ** 2, 0])));
  let [reflected, transmitted] = [
    [0, 0],
    [1, 0],
  ];
  for (let i = layers.length - 1; i > 0; i--) {
    const [upper, lower] = [i - 1, i].map((j) => scaled(vertical[j], 1 / layers[j].density));
    const own = over(minus(upper, lower), plus(upper, lower));
    const crossing = phase(vertical[i], (layers[i + 1]?.top ?? layers[i].top) - layers[i].top);
    const echo = times(reflected, times(crossing, crossing));
    const reverberation = plus([1, 0], times(own, echo));
    transmitted = over(times(transmitted, times(crossing, plus([1, 0], own))), reverberation);
    reflected = over(plus(own, echo), reverberation);
  }
  return { vertical, reflected, transmitted };
}

/**
 * A trace in 1-D or 2-D, by a sum over plane waves at complex frequencies (Bouchon). The source lies at the origin, in
 * the first of the `layers`, and the receiver in the first or the last. Each later layer begins at the depth `top`.
 */
export function layeredTrace(wavelet, layers, dimension, { offset, depth }, step, samples) {
  const [{ speed }, { top }, last] = [layers[0], layers[1], layers.at(-1)];
  const period = 2 * step * samples;
  const damping = Math.log(1e7) / period;
  const speeds = layers.map((layer) => layer.speed);
  const width = Math.abs(offset) + period * Math.max(...speeds);
  const path = depth < top ? 2 * top - depth : depth;
  const peak = 2 * Math.PI * wavelet.frequency;

  const trace = Array.from({ length: samples }, (_, n) =>
    depth < top ? freeField(wavelet, speed, dimension, Math.hypot(offset, depth), n * step) : 0,
  );
  for (let m = 0; m < 5 * wavelet.frequency * period; m++) {
    const omega = [(2 * Math.PI * m) / period, damping];
    const highest = dimension === 1 ? 0 : omega[0] / Math.min(...speeds) + 20 / path;
    let sum = [0, 0];
    for (let j = 0, across = 0; across <= highest; across = (2 * Math.PI * ++j) / width) {
      const { vertical, reflected, transmitted } = response(layers, omega, across);
      const wave =
        depth < top
          ? times(reflected, phase(vertical[0], path))
          : times(transmitted, times(phase(vertical[0], top), phase(vertical.at(-1), depth - last.top)));
      const weight = dimension === 1 ? 1 : ((j > 0 ? 2 : 1) * Math.cos(across * offset)) / width;
      sum = plus(sum, over(times([0, weight / 2], wave), vertical[0]));
    }
    const square = scaled(times(omega, omega), peak ** -2);
    const spectrum = times(times(square, exp(scaled(square, -1))), phase(omega, wavelet.delay));
    const mode = scaled(
      times(sum, spectrum),
      ((m > 0 ? 2 : 1) * 4 * Math.sqrt(Math.PI)) / (peak * period * speed ** 2),
    );
    for (let n = 0; n < samples; n++) trace[n] += times(mode, phase(omega, -n * step))[0];
  }
  return trace;
}
