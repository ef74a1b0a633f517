import {
  type ComplexArray,
  fftAxis,
  gridFrom,
  gridSpacing,
  modeWavenumbers,
  nextPowerOfTwo,
  product,
} from '@frozenwave/core';
import { deviationsTo } from './gabor.js';
import { checkSampleCount, type Distribution, type Packet, type Sampled } from './packet.js';

/** A copy with `length` entries along `axis`; entry i moves to place(i), or is left out if that is negative. */
function moveAlong(
  values: ComplexArray,
  shape: readonly number[],
  axis: number,
  length: number,
  place: (index: number) => number,
  scale = 1,
): ComplexArray {
  const inner = 2 * product(shape.slice(axis + 1));
  const outer = values.length / (inner * shape[axis]);
  const out = new Float64Array(outer * length * inner);
  const places = Int32Array.from({ length: shape[axis] }, (_, index) => place(index));
  for (let block = 0, from = 0; block < outer; block++) {
    for (let index = 0; index < places.length; index++, from += inner) {
      if (places[index] < 0) continue;
      const to = (block * length + places[index]) * inner;
      for (let i = 0; i < inner; i++) out[to + i] = scale * values[from + i];
    }
  }
  return out;
}

/** The same period with `length` samples along `axis`. The field must lie in the band round the new carrier. */
export function resampleAxis(field: Sampled, axis: number, length: number, carrier = field.carrier[axis]): Sampled {
  const { grid } = field;
  if (length === grid.points[axis]) return { ...field, carrier: field.carrier.with(axis, carrier) };
  const spacing = gridSpacing(grid);
  const period = spacing[axis] * grid.points[axis];
  const modes = field.values.slice();
  fftAxis(modes, grid.points, axis);

  const wavenumbers = modeWavenumbers(grid, axis, field.carrier[axis]);
  const place = (index: number): number => {
    if (Math.abs(wavenumbers[index] - carrier) * period >= Math.PI * length * (1 - 1e-9)) return -1;
    return ((Math.round((wavenumbers[index] * period) / (2 * Math.PI)) % length) + length) % length;
  };
  const values = moveAlong(modes, grid.points, axis, length, place, length / grid.points[axis]);
  const points = grid.points.with(axis, length);
  fftAxis(values, points, axis, true);
  return {
    grid: gridFrom(grid.min, spacing.with(axis, period / length), points),
    carrier: field.carrier.with(axis, carrier),
    values,
  };
}

/** The same samples in the middle of `length` along `axis`, with zeros on both sides. */
export function padAxis(field: Sampled, axis: number, length: number): Sampled {
  const { grid } = field;
  const before = (length - grid.points[axis]) / 2;
  if (before <= 0) return field;
  const spacing = gridSpacing(grid);
  return {
    grid: gridFrom(
      grid.min.with(axis, grid.min[axis] - before * spacing[axis]),
      spacing,
      grid.points.with(axis, length),
    ),
    carrier: field.carrier,
    values: moveAlong(field.values, grid.points, axis, length, (index) => index + before),
  };
}

/** The wavenumbers along one axis at which windows of this width pick up more than `level` of the field. */
function bandSeenBy(spectrum: Distribution, width: number, level: number): number[] {
  const [first, last] = spectrum.range(0);
  const reach = deviationsTo(level) / width;
  return [-1, 1].map((side) => {
    let [inside, outside] = side > 0 ? [first, last + reach] : [last, first - reach];
    for (let halving = 0; halving < 10; halving++) {
      const edge = (inside + outside) / 2;
      if (spectrum.mean((k) => Math.exp(-((Math.max(0, side * (edge - k)) * width) ** 2))) > level * level)
        inside = edge;
      else outside = edge;
    }
    return outside;
  });
}

/** The packet on a grid that resolves its band as windows of this width see it. */
export function resolvedFor(packet: Packet, width: number, level: number): Sampled {
  const bands = packet.profile.spectrum.map((spectrum) => bandSeenBy(spectrum, width, level));
  const periods = gridSpacing(packet.grid).map((spacing, axis) => spacing * packet.grid.points[axis]);
  const lengths = bands.map(([low, high], axis) => nextPowerOfTwo(((high - low) * periods[axis]) / (2 * Math.PI)));
  // A wide Gaussian spans many samples, and so does its transform.
  const spans = lengths.map((length, axis) =>
    Math.max(length, Math.ceil((2 * Math.PI * width * length) / periods[axis])),
  );
  checkSampleCount(spans, 'fga.width');
  return bands.reduce<Sampled>(
    (field, [low, high], axis) => resampleAxis(field, axis, lengths[axis], (low + high) / 2),
    packet,
  );
}
