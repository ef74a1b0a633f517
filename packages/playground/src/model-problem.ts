import type { Model } from '@frozenwave/io';
import { rounded } from './problem-text.js';

export type ModelOutline = Pick<Model, 'shape' | 'profile' | 'range' | 'spacing' | 'origin'>;

/** For a file that cannot be read until the problem says more about it. */
const UNKNOWN: ModelOutline = { shape: [301, 101], profile: false, range: [1500, 4500], origin: [0, 0] };

/** A first problem for a model of the speed: a packet that starts low in it and travels up and across. */
export function problemForModel(name: string, outline?: ModelOutline): string {
  const { shape, profile, range, origin, spacing } = outline ?? UNKNOWN;
  // Speeds this low are in km/s, and the lengths then in km.
  const step = spacing?.at(-1) ?? (range[1] < 20 ? 0.01 : 10);
  const depth = step * (shape[shape.length - 1] - 1);
  const sides = profile ? [2 * depth, depth] : shape.map((count) => step * (count - 1));
  const low = profile ? [0, origin[origin.length - 1]] : origin;
  const names = [['x'], ['x', 'z'], ['x', 'y', 'z']][sides.length - 1];
  const size = rounded(Math.min(...sides) / 12, 2);
  const centre = sides.map((side, axis) => rounded(low[axis] + side * (axis === sides.length - 1 ? 0.7 : 0.4)));
  const list = (values: readonly number[]): string => `[${values.map((value) => rounded(value, 6)).join(', ')}]`;
  const squares = names.map((axis, index) => `(${axis} - ${centre[index]})^2`).join(' + ');
  const direction = names.length === 1 ? '-x' : '0.6*x - 0.8*z';
  const most = [2001, 301, 61][sides.length - 1];
  const points = sides.map((side) => Math.max(Math.ceil(most / 2), Math.round((most * side) / Math.max(...sides))));
  const unknowns = [
    ...(outline ? [] : [`    shape: ${list(shape)} # a guess: correct it\n`]),
    ...(spacing ? [] : [`    spacing: ${step} # a guess: correct it\n`]),
  ];
  return `# 1/epsilon is the packet's width in radians
epsilon: 1/${sides.length === 3 ? 8 : 16}
medium:
  speed:
    file: ${JSON.stringify(name)}
${unknowns.join('')}    smooth: ${size}
initial:
  type: wkb
  amplitude: exp(-(${squares})/${size}^2)
  phase: (${direction})/${size}
  support:
    min: ${list(centre.map((value) => value - 3.5 * size))}
    max: ${list(centre.map((value) => value + 3.5 * size))}
times: { from: 0, to: ${rounded((1.2 * depth) / (range[0] + range[1]), 2)}, count: 16 }
grid:
  min: ${list(low)}
  max: ${list(sides.map((side, axis) => low[axis] + side))}
  points: ${list(points)}
`;
}
