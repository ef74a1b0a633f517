/** An axis-aligned box, in space or in wavenumber. */
export interface Box {
  readonly min: readonly number[];
  readonly max: readonly number[];
}

/** Evenly spaced points, both ends included. Values on it are in C order: the last axis runs fastest. */
export interface Grid extends Box {
  readonly points: readonly number[];
}

/** A batch of points, one row for each axis: coordinate `axis` of point `i` is `coordinates[axis * count + i]`. */
export interface Points {
  readonly count: number;
  readonly coordinates: Float64Array;
}

export function product(values: readonly number[]): number {
  return values.reduce((total, value) => total * value, 1);
}

/** The distance between neighbours along each axis; 0 along an axis with one point. */
export function gridSpacing(grid: Grid): number[] {
  return grid.points.map((count, axis) => (count > 1 ? (grid.max[axis] - grid.min[axis]) / (count - 1) : 0));
}

export function gridFrom(origin: readonly number[], spacing: readonly number[], points: readonly number[]): Grid {
  return { min: origin, max: origin.map((start, axis) => start + spacing[axis] * (points[axis] - 1)), points };
}

export function gridAxis(grid: Grid, axis: number): Float64Array {
  const step = gridSpacing(grid)[axis];
  return Float64Array.from({ length: grid.points[axis] }, (_, index) => grid.min[axis] + index * step);
}

/** `count` of the grid's points from the flat index `first` on; all of them by default. */
export function gridPoints(grid: Grid, first = 0, count = product(grid.points) - first): Points {
  const coordinates = new Float64Array(count * grid.points.length);
  gridSpacing(grid).forEach((step, axis) => {
    const length = grid.points[axis];
    const stride = product(grid.points.slice(axis + 1));
    let index = Math.floor(first / stride) % length;
    for (let i = 0, left = stride - (first % stride); i < count; i++) {
      coordinates[axis * count + i] = grid.min[axis] + index * step;
      if (--left > 0) continue;
      left = stride;
      if (++index === length) index = 0;
    }
  });
  return { count, coordinates };
}

export function pointsFrom(list: readonly (readonly number[])[]): Points {
  const count = list.length;
  const coordinates = new Float64Array(count * (list[0]?.length ?? 0));
  list.forEach((point, i) => point.forEach((value, axis) => (coordinates[axis * count + i] = value)));
  return { count, coordinates };
}

export function pointAt({ count, coordinates }: Points, index: number): number[] {
  return Array.from({ length: coordinates.length / count }, (_, axis) => coordinates[axis * count + index]);
}

export function boxCentre(box: Box): number[] {
  return box.min.map((low, axis) => (low + box.max[axis]) / 2);
}

export function boxSides(box: Box): number[] {
  return box.min.map((low, axis) => box.max[axis] - low);
}

export function growBox(box: Box, margin: number | readonly number[]): Box {
  const along = (axis: number): number => (typeof margin === 'number' ? margin : margin[axis]);
  return { min: box.min.map((low, axis) => low - along(axis)), max: box.max.map((high, axis) => high + along(axis)) };
}

/** The smallest box that holds all the given ones. */
export function hull(boxes: readonly Box[]): Box {
  return boxes.reduce((a, b) => ({
    min: a.min.map((low, axis) => Math.min(low, b.min[axis])),
    max: a.max.map((high, axis) => Math.max(high, b.max[axis])),
  }));
}

/** The box of the points that `keep` accepts; `coordinates` has a row of `count` for each axis. */
export function boundsOf(
  { count, coordinates }: Points,
  keep: (index: number) => boolean = () => true,
): Box | undefined {
  const min = Array.from({ length: coordinates.length / count }, () => Infinity);
  const max = min.map(() => -Infinity);
  for (let i = 0; i < count; i++) {
    if (!keep(i)) continue;
    for (let axis = 0; axis < min.length; axis++) {
      min[axis] = Math.min(min[axis], coordinates[axis * count + i]);
      max[axis] = Math.max(max[axis], coordinates[axis * count + i]);
    }
  }
  return min[0] <= max[0] ? { min, max } : undefined;
}
