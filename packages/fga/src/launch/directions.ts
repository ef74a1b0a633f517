// Directions with the weights of a quadrature over all of them: both ways in 1-D, evenly round the circle in 2-D, and in
// 3-D on rings at the nodes of Gauss and Legendre. Each is exact to rounding for an integrand that its spacing resolves.

export type Direction = readonly [number, number, number];

interface Ring {
  /** The angle from the third axis. */
  readonly polar: number;
  /** The index of its first direction, their number, and the weight of each. */
  readonly first: number;
  readonly count: number;
  readonly weight: number;
}

/** Near a pole a ring needs a few more points than its length asks for: the tail of the Bessel functions. */
const SPARE_POINTS = 3;

/** The angle of each node of the Gauss-Legendre rule, and its weight. */
function gaussLegendre(n: number): [polar: number, weight: number][] {
  return Array.from({ length: n }, (_, index) => {
    let [x, slope] = [Math.cos((Math.PI * (index + 0.75)) / (n + 0.5)), 0];
    for (let iteration = 0; iteration < 4; iteration++) {
      let [before, value] = [1, x];
      for (let degree = 2; degree <= n; degree++) {
        const next = ((2 * degree - 1) * x * value - (degree - 1) * before) / degree;
        before = value;
        value = next;
      }
      slope = (n * (x * value - before)) / (x * x - 1);
      x -= value / slope;
    }
    return [Math.acos(x), 2 / ((1 - x * x) * slope * slope)];
  });
}

export class DirectionGrid {
  readonly count: number = 0;
  private readonly rings: Ring[] = [];

  /** `spacing` is the largest angle between neighbours. */
  constructor(
    dimension: number,
    readonly spacing: number,
  ) {
    for (const [polar, weight] of dimension < 3 ? [[Math.PI / 2, 1]] : gaussLegendre(Math.ceil(Math.PI / spacing))) {
      const around = Math.ceil((2 * Math.PI * Math.sin(polar)) / spacing);
      const count = [2, around, around + SPARE_POINTS][dimension - 1];
      this.rings.push({ polar, first: this.count, count, weight: dimension > 1 ? (2 * Math.PI * weight) / count : 1 });
      this.count += count;
    }
  }

  direction(index: number): Direction {
    const { polar, first, count } = this.ringOf(index);
    const azimuth = (2 * Math.PI * (index - first)) / count;
    return [Math.sin(polar) * Math.cos(azimuth), Math.sin(polar) * Math.sin(azimuth), Math.cos(polar)];
  }

  weight(index: number): number {
    return this.ringOf(index).weight;
  }

  /** Visits the directions within the angle `radius` of `centre`, with the square of the chord to each. */
  near([x, y, z]: Direction, radius: number, visit: (index: number, squaredChord: number) => void): void {
    const { rings } = this;
    const [tilt, turn, level] = [Math.acos(z), Math.atan2(y, x) / (2 * Math.PI), Math.hypot(x, y)];
    const ringAt = (polar: number): number => (polar * rings.length) / Math.PI;
    for (
      let ring = Math.max(0, Math.floor(ringAt(tilt - radius)));
      ring < Math.min(rings.length, ringAt(tilt + radius));
      ring++
    ) {
      const { polar, first, count } = rings[ring];
      const [along, across] = [z * Math.cos(polar), level * Math.sin(polar)];
      const cosine = (Math.cos(Math.min(Math.PI, radius)) - along) / across;
      const half = (count * Math.acos(Math.max(-1, cosine))) / (2 * Math.PI);
      const from = Math.ceil(turn * count - half);
      for (let i = from; i <= turn * count + half && i < from + count; i++)
        visit(
          first + (((i % count) + count) % count),
          2 - 2 * (along + across * Math.cos(2 * Math.PI * (i / count - turn))),
        );
    }
  }

  private ringOf(index: number): Ring {
    let [low, high] = [0, this.rings.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (this.rings[middle].first <= index) low = middle;
      else high = middle;
    }
    return this.rings[low];
  }
}
