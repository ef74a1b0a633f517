const NODES = [0.1834346424956498, 0.525532409916329, 0.7966664774136267, 0.9602898564975363];
const WEIGHTS = [0.362683783378362, 0.3137066458778873, 0.2223810344533745, 0.1012285362903763];
/** Eight Gauss-Legendre nodes integrate this many radians of an oscillation to rounding. */
const RADIANS_PER_PANEL = 4;

/** Visits the nodes and weights of a rule for an integrand that turns by at most `radians` between the limits. */
export function forEachNode(
  from: number,
  to: number,
  radians: number,
  visit: (x: number, weight: number) => void,
): void {
  const panels = Math.max(1, Math.ceil(radians / RADIANS_PER_PANEL));
  const half = (to - from) / panels / 2;
  for (let panel = 0; panel < panels; panel++) {
    const centre = from + (2 * panel + 1) * half;
    for (let i = 0; i < NODES.length; i++) {
      visit(centre - half * NODES[i], half * WEIGHTS[i]);
      visit(centre + half * NODES[i], half * WEIGHTS[i]);
    }
  }
}
