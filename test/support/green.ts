// The field of u_tt = c^2 Lap u + w(t) delta(x) in free space, from the Green's functions, for w = 0 before t = 0.

type Signal = (time: number) => number;

export function ricker(frequency: number, delay: number): Signal {
  return (time) => {
    const square = (Math.PI * frequency * (time - delay)) ** 2;
    return (1 - 2 * square) * Math.exp(-square);
  };
}

/** Simpson's rule from 0 to `end`. */
function integrate(f: Signal, end: number, intervals = 400): number {
  let sum = f(0) + f(end);
  for (let i = 1; i < intervals; i++) sum += (i % 2 ? 4 : 2) * f((i * end) / intervals);
  return (sum * end) / (3 * intervals);
}

export function pointSourceField(
  wavelet: Signal,
  speed: number,
  source: readonly number[],
  point: readonly number[],
  time: number,
): number {
  const distance = Math.hypot(...point.map((x, axis) => x - source[axis]));
  const arrival = distance / speed;
  if (time <= arrival) return 0;
  if (point.length === 1) return integrate(wavelet, time - arrival) / (2 * speed);
  if (point.length === 3) return wavelet(time - arrival) / (4 * Math.PI * speed ** 2 * distance);
  // With the delay written as arrival cosh(s), the inverse root of the 2-D Green's function drops out.
  const tail = integrate((s) => wavelet(time - arrival * Math.cosh(s)), Math.acosh(time / arrival), 1000);
  return tail / (2 * Math.PI * speed ** 2);
}
