// The spectrum of data along one axis, from a sample of finely resolved lines. By Parseval's theorem the sum of their
// spectra is the marginal of the whole spectrum, so the cost is never that of a fine grid in all the axes at once.
import { type Box, boxSides, type ComplexArray, type Points, product } from '@frozenwave/core';
import { addEnergy, type Distribution, distribution, spectrum, transformLines } from './spectrum.js';
import type { Pulse, Scan } from './scan.js';

/** One or more complex fields at each point. They count equally, whatever their sizes. */
export type Fields = (points: Points) => ComplexArray[];

interface Line {
  readonly through: readonly number[];
  /** The square root of the area across the axis that it stands for. */
  readonly weight: number;
}

interface LineSpectrum extends Distribution {
  /** The fraction of the energy that these samples mistake for other wavenumbers. */
  aliased(): number;
}

/** Steps of evenly filling sequences in one and two dimensions: the golden ratio, and the plastic number. */
const FILLING_STEPS = [[], [0.6180339887498949], [0.7548776662466927, 0.5698402909980532]];
const LINES = { box: [1, 32, 48], pulse: [0, 10, 8], fewest: 6 };
/** Fewer lines are taken when they are so long that they would hold more points than this. */
const POINTS = 2 ** 17;
/** Lines reach past the box on each side by this part of its length, so that they see any jump at its edge. */
const OVERHANG = 0.0437;
/** The second set of samples is shifted by this part of their spacing, which is far from every simple fraction. */
const SHIFT = 0.381966;

function linesAcross(box: Box, axis: number, count: number): Line[] {
  const sides = boxSides(box);
  const steps = FILLING_STEPS[sides.length - 1].toSpliced(axis, 0, 0);
  const weight = Math.sqrt(product(sides.toSpliced(axis, 1)) / count);
  return Array.from({ length: count }, (_, line) => ({
    through: sides.map((side, other) => box.min[other] + side * ((0.4817 + line * steps[other]) % 1)),
    weight,
  }));
}

/** Lines that close in on a peak, each half as far as the last, so that they see a cusp there too. */
function linesAround({ centre, radii }: Pulse, axis: number, count: number): Line[] {
  const across = radii.toSpliced(axis, 1);
  return Array.from({ length: count }, (_, line) => {
    const distance = 1.2 / 2 ** line;
    const angle = line * (across.length > 1 ? 2 * Math.PI * FILLING_STEPS[1][0] : Math.PI);
    const direction = [Math.cos(angle), Math.sin(angle)].toSpliced(axis, 0, 0);
    const ring = across.length > 1 ? 1.5 * Math.PI * distance ** 2 : Math.SQRT2 * distance;
    return {
      through: centre.map((x, other) => x + distance * direction[other] * radii[other]),
      weight: Math.sqrt(ring * product(across)),
    };
  });
}

function chooseLines({ box, pulses, summit }: Scan, axis: number, length: number): Line[] {
  const across = box.min.length - 1;
  const peaks = summit ? [summit, ...pulses] : pulses;
  const thinning = Math.min(1, POINTS / length / (LINES.box[across] + peaks.length * LINES.pulse[across]));
  const countOf = (most: number, fewest: number): number =>
    Math.min(most, Math.max(fewest, Math.floor(most * thinning)));
  return [
    ...linesAcross(box, axis, countOf(LINES.box[across], LINES.fewest)),
    ...peaks
      .slice(0, Math.ceil((16 * POINTS) / length))
      .flatMap((peak) => linesAround(peak, axis, countOf(LINES.pulse[across], 1))),
  ];
}

/** The transforms of the weighted lines, for each field. */
function sampleModes(
  fields: Fields,
  lines: readonly Line[],
  axis: number,
  start: number,
  spacing: number,
  length: number,
): ComplexArray[] {
  const count = lines.length * length;
  const coordinates = new Float64Array(count * lines[0].through.length);
  lines.forEach(({ through }, line) => {
    through.forEach((x, other) =>
      coordinates.fill(x, other * count + line * length, other * count + (line + 1) * length),
    );
    for (let j = 0; j < length; j++) coordinates[axis * count + line * length + j] = start + j * spacing;
  });
  return fields({ count, coordinates }).map((values) => {
    for (let line = 0, at = 0; line < lines.length; line++) {
      const weight = lines[line].weight / lines[0].weight;
      if (weight === 1) at += 2 * length;
      else for (const end = at + 2 * length; at < end; at++) values[at] *= weight;
    }
    return transformLines(values, length);
  });
}

/** The energy by which shifted samples differ from what the modes predict for them. */
function mismatch(modes: ComplexArray, shifted: ComplexArray, length: number): number {
  let energy = 0;
  for (let mode = 0; mode < length; mode++) {
    const angle = (2 * Math.PI * SHIFT * (mode < length / 2 ? mode : mode - length)) / length;
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    for (let at = 2 * mode; at < modes.length; at += 2 * length) {
      const re = shifted[at] - modes[at] * cos + modes[at + 1] * sin;
      const im = shifted[at + 1] - modes[at] * sin - modes[at + 1] * cos;
      energy += re * re + im * im;
    }
  }
  return energy;
}

/** The length of the lines along an axis. */
export const lineSpan = ({ box }: Scan, axis: number): number => (1 + 2 * OVERHANG) * boxSides(box)[axis];

/** The spectrum along an axis, with `length` samples on each line. */
export function lineSpectrum(fields: Fields, scan: Scan, axis: number, length: number): LineSpectrum {
  const spacing = lineSpan(scan, axis) / length;
  const start = scan.box.min[axis] - OVERHANG * boxSides(scan.box)[axis];
  const lines = chooseLines(scan, axis, length);
  const modes = sampleModes(fields, lines, axis, start, spacing, length);
  const sum = new Float64Array(length);
  const totals = modes.map((own) => {
    const energy = new Float64Array(length);
    addEnergy(own, energy);
    distribution(0, 1, energy).fractions.forEach((fraction, bin) => (sum[bin] += fraction));
    return energy.reduce((total, part) => total + part);
  });
  let aliased: number | undefined;
  const measureAliasing = (): number => {
    const shifted = sampleModes(fields, lines, axis, start + SHIFT * spacing, spacing, length);
    return Math.max(...modes.map((own, field) => mismatch(own, shifted[field], length) / totals[field] || 0));
  };
  return { ...spectrum(sum, spacing), aliased: () => (aliased ??= measureAliasing()) };
}
