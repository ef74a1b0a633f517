import {
  boxCentre,
  boxSides,
  type Branch,
  brief,
  type Equation,
  evaluateAt,
  gridFrom,
  gridPoints,
  type Points,
  pointsFrom,
  type SpatialOperator,
} from '@frozenwave/core';
import {
  AGREEMENT,
  demand,
  largest,
  largestGap,
  phaseSpaceBox,
  type PhaseSpaceRegion,
  positionsOf,
  relativeGap,
  spreadPoints,
} from './conformance.js';
import { checkDerivatives } from './derivatives.js';
import { checkSystem, eigenvectorOf } from './system.js';

const COUNT = 32;

function checkBranch(branch: Branch, region: PhaseSpaceRegion, points: Points, name: string): void {
  checkDerivatives(branch.hamiltonian, phaseSpaceBox(region), { name: `The Hamiltonian of ${name}` });
  demand(
    evaluateAt(branch.amplitude, positionsOf(points)).every((value) => value > 0 && value < Infinity),
    `The amplitude of ${name} must be positive and finite.`,
  );
  if (!branch.homogeneous) return;
  const coordinates = points.coordinates.map((value, i, all) => (i < all.length / 2 ? value : 2 * value));
  const halved = evaluateAt(branch.hamiltonian, { count: COUNT, coordinates }).map((value) => value / 2);
  demand(
    relativeGap(halved, evaluateAt(branch.hamiltonian, points)) <= AGREEMENT,
    `The Hamiltonian of ${name} is declared homogeneous, but twice the wavenumber does not give twice the frequency.`,
  );
}

/** weight k.(stiffness k) + potential. */
function operatorSymbol({ weight, stiffness, potential }: SpatialOperator, points: Points): Float64Array {
  const positions = positionsOf(points);
  const dimension = weight.arity;
  const k = (axis: number, point: number): number => points.coordinates[(dimension + axis) * COUNT + point];
  const weights = evaluateAt(weight, positions);
  const symbol = potential ? evaluateAt(potential, positions) : new Float64Array(COUNT);
  for (let i = 0; i < dimension; i++) {
    for (let j = 0; j < dimension; j++) {
      if ('arity' in stiffness && i !== j) continue;
      const entries = evaluateAt('arity' in stiffness ? stiffness : stiffness[i][j], positions);
      demand(
        'arity' in stiffness ||
          largestGap(entries, evaluateAt(stiffness[j][i], positions)) <= AGREEMENT * largest(entries),
        `The stiffness is not symmetric: its entries [${i}][${j}] and [${j}][${i}] differ.`,
      );
      entries.forEach((entry, point) => (symbol[point] += weights[point] * entry * k(i, point) * k(j, point)));
    }
  }
  return symbol;
}

function checkOperator({ timeOrder, branches }: Equation, operator: SpatialOperator, points: Points): void {
  const expected = evaluateAt(branches[0].hamiltonian, points).map((omega) => omega ** timeOrder);
  const gap = relativeGap(operatorSymbol(operator, points), expected);
  demand(
    gap <= AGREEMENT,
    `The operator is not that of the Hamiltonian: weight k.(stiffness k) + potential is off from omega^${timeOrder} by ${brief(gap)}.`,
  );
  const weights = evaluateAt(operator.weight, positionsOf(points));
  const ratios = evaluateAt(branches[0].amplitude, positionsOf(points)).map((m, i) => (m * m) / weights[i]);
  demand(
    ratios.every((ratio) => Math.abs(ratio / ratios[0] - 1) <= AGREEMENT),
    "The operator's weight must be a constant times the square of the amplitude, or rays and direct solvers will differ.",
  );
}

/** A packet of one frequency, small beside the region and with the wavenumber at its centre, belongs to one branch. */
function checkSplit(equation: Equation, region: PhaseSpaceRegion, branch: number): void {
  const { hamiltonian, polarisation } = equation.branches[branch];
  const centre = boxCentre(region.positions);
  const carrier = boxCentre(region.wavenumbers);
  const width = Math.min(...boxSides(region.positions)) / 200;
  const stretch = Math.max(1, 40 / (width * Math.hypot(...carrier)));
  const wavenumber = carrier.map((component) => component * stretch);
  const grid = gridFrom(
    centre.map((middle) => middle - 8 * width),
    centre.map(() => width / 2),
    centre.map(() => 32),
  );
  const point = pointsFrom([[...centre, ...wavenumber]]);
  const [omega] = evaluateAt(hamiltonian, point);
  const vector = polarisation ? eigenvectorOf(polarisation.projector, equation.components!.length, point) : [[1, 0]];
  const { count, coordinates } = gridPoints(grid);
  const u = new Float64Array(2 * count * vector.length);
  for (let i = 0; i < count; i++) {
    const offset = centre.map((middle, axis) => coordinates[axis * count + i] - middle);
    const envelope = Math.exp(-0.5 * (Math.hypot(...offset) / width) ** 2);
    const phase = offset.reduce((total, value, axis) => total + value * wavenumber[axis], 0);
    const [cos, sin] = [envelope * Math.cos(phase), envelope * Math.sin(phase)];
    vector.forEach(([re, im], component) =>
      u.set([re * cos - im * sin, re * sin + im * cos], 2 * (component * count + i)),
    );
  }
  const ut = u.map((_, i) => (equation.timeOrder === 1 ? 0 : omega * (i % 2 === 0 ? u[i + 1] : -u[i - 1])));
  const parts = equation.split({ grid, carrier: wavenumber, u: u.slice(), ut }, 1e-4);
  demand(parts.length === equation.branches.length, `The split gives ${parts.length} parts, not one for each branch.`);
  const total = u.map((_, i) => parts.reduce((sum, part) => sum + part[i], 0));
  demand(
    relativeGap(total, u) <= 1e-3,
    `The parts of the split miss u by ${brief(relativeGap(total, u))} when added up.`,
  );
  demand(
    relativeGap(parts[branch], u) <= 0.1,
    `The split must put a packet with u_t = -i omega u on ${polarisation ? `branch ${branch}, whose polarisation it has` : 'the first branch'}, but misses ${brief(relativeGap(parts[branch], u))} of it.`,
  );
}

/** Checks, in a region of phase space, that the branches, the polarisations, the operator and the split of an equation agree. */
export function checkEquation(equation: Equation, region: PhaseSpaceRegion): void {
  const { timeOrder, branches, operator, components } = equation;
  demand(
    components ? branches.length > 0 && branches.length % timeOrder === 0 : branches.length === timeOrder,
    `An equation of order ${timeOrder} in time needs as many branches${components ? ' for each mode' : ''}, not ${branches.length}.`,
  );
  demand(Math.hypot(...boxCentre(region.wavenumbers)) > 0, 'Choose a box of wavenumbers that is not centred on 0.');
  const points = spreadPoints(phaseSpaceBox(region), COUNT);
  branches.forEach((branch, index) => checkBranch(branch, region, points, `branch ${index}`));
  for (let first = 0; timeOrder === 2 && first < branches.length; first += 2) {
    const [forward, backward] = branches
      .slice(first, first + 2)
      .map(({ hamiltonian }) => evaluateAt(hamiltonian, points));
    demand(
      forward.every((omega, i) => omega > 0 && Math.abs(backward[i] / omega + 1) <= AGREEMENT),
      'The branches must be +omega and -omega, in that order, with omega > 0.',
    );
  }
  if (operator) checkOperator(equation, operator, points);
  if (components) checkSystem(equation, region, points);
  for (let first = 0; first < branches.length; first += timeOrder) checkSplit(equation, region, first);
}
