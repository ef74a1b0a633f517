import type { AxisMirror } from '@frozenwave/core';

/**
 * An unfolded path as pieces in the interior, each from one reflection to the next. A point starts with its position; the
 * wavenumber follows from `wavenumberAt` on, if that is given. Every entry is taken as linear between the points.
 */
export function foldPath(
  path: readonly number[][],
  mirrors: readonly AxisMirror[],
  wavenumberAt?: number,
): number[][][] {
  if (path.length === 0) return [];
  const cells = mirrors.map((mirror) => mirror.cellOf(path[0][mirror.axis]));
  const folded = (point: readonly number[]): number[] => {
    const image = [...point];
    mirrors.forEach((mirror, index) => {
      image[mirror.axis] = mirror.fold(point[mirror.axis]);
      if (wavenumberAt !== undefined && cells[index] % 2 !== 0) image[wavenumberAt + mirror.axis] *= -1;
    });
    return image;
  };
  const pieces = [[folded(path[0])]];
  for (let step = 1; step < path.length; step++) {
    const [from, to] = [path[step - 1], path[step]];
    const crossings = mirrors.flatMap((mirror, index) => {
      const [start, end] = [from[mirror.axis], to[mirror.axis]];
      const moves = mirror.cellOf(end) - cells[index];
      const way = Math.sign(moves);
      return Array.from({ length: Math.abs(moves) }, (_, passed) => {
        const plane = mirror.planeAbove(cells[index] + way * passed + Math.min(0, way));
        return { index, way, fraction: (plane - start) / (end - start) };
      });
    });
    for (const { index, way, fraction } of crossings.sort((a, b) => a.fraction - b.fraction)) {
      const point = from.map((value, entry) => value + fraction * (to[entry] - value));
      pieces.at(-1)!.push(folded(point));
      cells[index] += way;
      pieces.push([folded(point)]);
    }
    pieces.at(-1)!.push(folded(to));
  }
  return pieces;
}
