// From a packet to the samples and the cloud that Gaussians of one width need.
import { gridSpacing, nextPowerOfTwo, product } from '@frozenwave/core';
import { concatenated } from '../arrays.js';
import { deviationsTo } from '../budget.js';
import { GaborTransform } from '../decompose/gabor.js';
import { checkSampleCount, type Distribution, normOf, type Packet, type Sampled } from '../packets/packet.js';
import { resampleAxis } from '../packets/resample.js';
import { Cloud } from './cloud.js';

/** The lattice step of a cloud, by dimension: as coarse as still samples a Gaussian's energy fairly. */
const CLOUD_STEPS = [0.5, 1.5, 2.1];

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

/** A cloud that misses less than `share` of the field's energy. */
export function cloudOf(field: Sampled, width: number, share: number): { cloud: Cloud; steps: number[] } {
  const d = field.carrier.length;
  const steps = Array.from({ length: 2 * d }, () => CLOUD_STEPS[d - 1]);
  const transform = new GaborTransform(field, {
    width,
    steps,
    checkerboard: false,
    reach: deviationsTo(Math.sqrt(share) / 10),
  });
  // The level of |psi|^2 that would hold that share if it filled all of the grid's phase space.
  const floor =
    (share * normOf(field.values, field.grid) ** 2 * (Math.sqrt(Math.PI) * width) ** d) / product(field.grid.points);
  return { cloud: new Cloud(concatenated([...transform.records(floor)]), d, transform.cell), steps: transform.steps };
}
