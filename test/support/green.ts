// The field of u_tt = c^2 Lap u + w(t) delta(x) in free space, from the Green's functions, for w = 0 before t = 0.

export type Signal = (time: number) => number;

export function ricker(frequency: number, delay: number): Signal {
  return (time) => {
    const square = (Math.PI * frequency * (time - delay)) ** 2;
    return (1 - 2 * square) * Math.exp(-square);
  };
}

/** Simpson's rule from 0 to `end`. */
export function integrate(f: Signal, end: number, intervals = 400): number {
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

/**
 * The trace in the speed c = gradient z, in 2-D or 3-D, for a sine under a Gaussian of `cycles` / 6 periods' deviation.
 * The medium is hyperbolic space: with rho the distance in it, and k^2 = (omega / gradient)^2 - 1/4, Green's function is
 * Pekeris's in 3-D, and the integral of exp(iks) / sqrt(2 cosh s - 2 cosh rho) from rho on in 2-D.
 */
export function gradientTrace(
  gradient: number,
  source: readonly number[],
  point: readonly number[],
  { frequency, cycles, delay }: { frequency: number; cycles: number; delay: number },
  times: readonly number[],
): number[] {
  const [depth, z] = [source.at(-1)!, point.at(-1)!];
  const direct = Math.hypot(...point.map((x, axis) => x - source[axis]));
  const mirrored = Math.sqrt(direct ** 2 + 4 * depth * z);
  const rho = 2 * Math.atanh(direct / mirrored);
  const green = (omega: number): [size: number, phase: number] => {
    const k = Math.sqrt((omega / gradient) ** 2 - 0.25);
    if (point.length === 3) return [Math.sqrt(depth * z) / (2 * Math.PI * direct * mirrored), k * rho];
    // Along s = rho + i v^2 the integrand decays. There 2 cosh s - 2 cosh rho = re + i im.
    const part = (take: (angle: number) => number) => (v: number) => {
      const y = Math.max(v, 1e-9) ** 2;
      const [re, im] = [-4 * Math.cosh(rho) * Math.sin(y / 2) ** 2, 2 * Math.sinh(rho) * Math.sin(y)];
      return 2 * Math.sqrt(y / Math.hypot(re, im)) * Math.exp(-k * y) * take(Math.PI / 2 - Math.atan2(im, re) / 2);
    };
    const [re, im] = [Math.cos, Math.sin].map((take) => integrate(part(take), Math.sqrt(25 / k), 100));
    return [Math.hypot(re, im) / (2 * Math.PI), k * rho + Math.atan2(im, re)];
  };
  const [carrier, deviation] = [2 * Math.PI * frequency, cycles / (6 * frequency)];
  const terms = Array.from({ length: 121 }, (_, i) => {
    const offset = (i - 60) / 10;
    const [size, phase] = green(carrier + offset / deviation);
    return {
      omega: carrier + offset / deviation,
      phase,
      size: (size * Math.exp(-(offset ** 2) / 2)) / (10 * Math.sqrt(2 * Math.PI)),
    };
  });
  return times.map(
    (time) =>
      terms.reduce((sum, { omega, phase, size }) => sum + size * Math.sin(omega * (time - delay) - phase), 0) /
      (gradient * depth) ** 2,
  );
}
