// From snapshots to panels, in three steps, so that several snapshots can share their views and their scales.
import { gridSpacing, InputError, type NumberArray, product, shotLayout, type Units } from '@frozenwave/core';
import { aliasedSquaredEnvelope, inDecibels, partValues, squaredEnvelope } from './envelope.js';
import {
  alongAxis,
  checkPictureOptions,
  MODES,
  type Part,
  type PictureOptions,
  quantityNames,
  unitsOf,
} from './options.js';
import { LEAST_REACH, partLabel, type Quantity, quantityOf } from './quantities.js';
import { expectedPhaseSteps, measuredPhaseSteps } from './resolution.js';
import { largestOf, rangeOf, widened } from './scale.js';
import { backdropsOf, planeMarks, stationMarks } from './scene.js';
import {
  type Block,
  forEachPoint,
  freeAxes,
  indexAlong,
  joinTitles,
  type Layout,
  planeAxes,
  type Slice,
  sliceAxis,
  slicePlaces,
  sliceShape,
  slicesOf,
  sliceTitle,
  sliceValues,
  stridesOf,
  zoomed,
} from './slices.js';
import type { Panel, Range, Series } from './types.js';

/** The points to a wavelength below which a wave's oscillation is not drawn, and P is not parted from S. */
const POINTS_NEEDED = { carrier: 2.5, modes: 3 } as const;
/** A snapshot whose peak is below this share of the highest says nothing of the wavelength. */
export const FAINT = 1e-3;

/** What one pass over a snapshot finds. */
export interface Summary {
  readonly peak: number;
  /** The peak's index in the grid. */
  readonly index: readonly number[];
  /** Along each axis, in radians from one point to the next. */
  readonly phaseSteps: readonly number[];
}

/** One kind of panel. On a line it may hold several parts. */
interface View {
  readonly quantity: Quantity;
  readonly parts: readonly Part[];
}

export interface Views {
  readonly list: readonly View[];
  readonly aliased: boolean;
  readonly notes: readonly string[];
}

/** The numbers of one panel: an array for each of its view's parts. */
export interface Section extends View {
  readonly slice: Slice;
  readonly values: readonly Float64Array[];
}

/** The weaker of P and S is amplified at most this many times, so that what leaks from the other stays invisible. */
const MOST_MODE_GAIN = 10;

/** The end of the scale for each group of quantities: their greatest size. */
export type Peaks = ReadonlyMap<string, number>;

export function peaksOf(sections: readonly Section[]): Peaks {
  const peaks = new Map<string, number>();
  for (const { quantity, values } of sections)
    peaks.set(quantity.group, Math.max(peaks.get(quantity.group) ?? 0, largestOf(rangeOf(values) ?? [0, 0])));
  const [p, s] = MODES.map((mode) => peaks.get(mode));
  if (p !== undefined && s !== undefined)
    peaks.set('P', Math.max(p, s / MOST_MODE_GAIN)).set('S', Math.max(s, p / MOST_MODE_GAIN));
  return peaks;
}

export class FieldPainter {
  readonly units: Units;
  /** The part of the grid that is shown. */
  readonly block: Block;
  readonly dimension: number;
  private readonly expected?: (at: readonly number[]) => number[];
  private readonly backdrop?: (slice: Slice) => Panel['backdrop'];

  constructor(
    private readonly layout: Layout,
    private readonly complex: boolean,
    private readonly options: PictureOptions,
  ) {
    checkPictureOptions(layout, options);
    const { scene, medium = true, zoom } = options;
    this.units = unitsOf(layout, options);
    this.block = zoomed(layout, zoom);
    this.dimension = freeAxes(this.block).length;
    this.expected = scene && expectedPhaseSteps(scene, layout.grid);
    if (scene && medium) this.backdrop = backdropsOf(scene, this.block, this.units);
  }

  summarise(field: NumberArray): Summary {
    const { grid } = this.layout;
    const { values } = field;
    const width = values.length / product(grid.points);
    let [place, highest] = [0, -1];
    forEachPoint(grid, this.block, (flat) => {
      let square = 0;
      for (let at = flat * width; at < (flat + 1) * width; at++) square += values[at] * values[at];
      if (square > highest) [place, highest] = [flat, square];
    });
    const index = stridesOf(grid).map((stride, axis) => Math.floor(place / stride) % grid.points[axis]);
    const expected = this.expected?.(gridSpacing(grid).map((step, axis) => grid.min[axis] + index[axis] * step));
    const phaseSteps = measuredPhaseSteps(field, grid).map((step, axis) => Math.max(step, expected?.[axis] ?? 0));
    return { peak: Math.sqrt(Math.max(0, highest)), index, phaseSteps };
  }

  /** The views that these snapshots allow. `roomy` puts a complex image's real part beside its modulus. */
  views(summaries: readonly Summary[], roomy = false): Views {
    const { layout, options, complex } = this;
    const highest = summaries.reduce((most, { peak }) => Math.max(most, peak), 0);
    const strong = summaries.filter(({ peak }) => peak > FAINT * highest);
    const steps = layout.axisNames.map((_, axis) =>
      strong.reduce((most, one) => Math.max(most, one.phaseSteps[axis]), 0),
    );
    const points = (2 * Math.PI) / Math.max(...steps);
    const coarseness = `the grid has about ${points < 0.1 ? points.toPrecision(1) : (Math.floor(10 * points) / 10).toFixed(1)} points to a wavelength along ${layout.axisNames[steps.indexOf(Math.max(...steps))]}`;
    const aliased = points < POINTS_NEEDED.carrier;

    const notes: string[] = [];
    let names: readonly (string | undefined)[] = layout.components
      ? (options.show ?? quantityNames(layout, options))
      : [undefined];
    const isMode = (name = ''): boolean => MODES.includes(name) && !layout.components?.includes(name);
    const flat = layout.axisNames.find((_, axis) => layout.grid.points[axis] <= 2 * LEAST_REACH);
    if (names.some(isMode) && (flat || points < POINTS_NEEDED.modes)) {
      const reason = flat
        ? `the grid needs at least ${2 * LEAST_REACH + 1} points along ${flat}`
        : `${coarseness}, and needs ${POINTS_NEEDED.modes}`;
      if (options.show) throw new InputError('show', `P and S cannot be separated: ${reason}. Raise grid.points.`);
      notes.push(`P and S cannot be separated: ${reason}.`);
      names = names.filter((name) => !isMode(name));
    }

    const decibels = options.decibels !== undefined;
    const asked = options.part ?? (aliased || decibels ? 'envelope' : undefined);
    if (aliased && !(complex && asked !== 'real'))
      notes.unshift(`${asked === 'envelope' ? 'The envelope is shown' : 'The wave is aliased'}, since ${coarseness}.`);
    const paired = roomy || this.dimension < 2;
    const parts: Part[] = asked ? [asked] : !complex ? ['real'] : paired ? ['real', 'modulus'] : ['modulus'];
    // The magnitude of a real field oscillates twice as fast as the field.
    const beats = !complex && !options.part && points < 2 * POINTS_NEEDED.carrier;
    const list = names.flatMap((name): View[] => {
      const quantity = quantityOf(name, layout, this.units);
      const own: Part[] = quantity.vector ? [asked === 'envelope' || beats ? 'envelope' : 'modulus'] : parts;
      return this.dimension < 2 ? [{ quantity, parts: own }] : own.map((part) => ({ quantity, parts: [part] }));
    });
    return { list, aliased, notes };
  }

  /** For each view, each slice through the grid's point `index`, or through the coordinates that the options give. */
  sections(field: NumberArray, { list, aliased }: Views, index: readonly number[]): Section[] {
    const { grid, axisNames } = this.layout;
    const through = index.map((given, axis) => {
      const at = alongAxis(this.options.slice, axisNames, axis);
      return at === undefined ? given : Math.round(indexAlong(grid, axis, at));
    });
    const whole = zoomed(this.layout);
    const slices = slicesOf(grid, this.block, through);
    // An envelope is taken over the whole slice and then cut, since it is unsure near the ends of its data.
    const valuesOn = (slice: Slice, wide: Slice, quantity: Quantity, part: Part): Float64Array => {
      const on = part === 'envelope' && !this.complex ? wide : slice;
      const { shape } = sliceShape(on);
      const values = partValues(
        quantity.channels(field),
        this.complex,
        part,
        (read) => sliceValues(grid, on, read),
        (real) => (aliased ? aliasedSquaredEnvelope : squaredEnvelope)(real, shape),
      );
      const first = slice.first.map((start, axis) => start - on.first[axis]);
      return on === slice ? values : sliceValues(on, { ...slice, first }, (flat) => values[flat]);
    };
    const wides = slicesOf(grid, whole, through);
    return list.flatMap((view) =>
      slices.map((slice, which) => ({
        ...view,
        slice,
        values: view.parts.map((part) => valuesOn(slice, wides[which], view.quantity, part)),
      })),
    );
  }

  /** `label` takes the place of the quantity's symbol, and `clipped` says that the peaks are not the highest. */
  panel(
    { quantity, parts, slice, values: raw }: Section,
    peaks: Peaks,
    style: { title?: string; label?: string; shot?: number; clipped?: boolean },
  ): Panel {
    const { layout, units, complex } = this;
    const { decibels } = this.options;
    // The limits are in the field's units, which a divergence and a curl do not have.
    const mixed = MODES.includes(quantity.group) && [...peaks.keys()].some((group) => !MODES.includes(group));
    const limits = mixed ? undefined : this.options.range;
    const top = limits?.[1] ?? (peaks.get(quantity.group) || 1);
    const signed = decibels === undefined && parts.includes('real');
    const values = decibels === undefined ? raw : raw.map((sizes) => inDecibels(sizes, top, decibels));
    const low = limits?.[0] ?? -top;
    const range: Range = decibels === undefined ? [signed ? low : Math.max(0, low), top] : [-decibels, 0];
    const symbol = style.label ?? quantity.symbol;
    const named = (part: Part): string => partLabel(symbol, complex, part);
    const label = `${parts.length > 1 ? symbol : named(parts[0])}${style.clipped && !limits ? ', clipped' : ''}`;
    const unit = decibels === undefined ? quantity.unit : 'dB';
    const title = joinTitles(style.title, quantity.title, sliceTitle(layout, slice, units));

    const upright = limits || decibels !== undefined ? range : widened(range, 0.04);
    const { series, areas } = planeMarks(layout.boundaries, slice, upright);
    const marks = [...series, ...this.stations(slice, signed ? 0 : range[0], style.shot)];
    const common = { title, backdrop: this.backdrop?.(slice), areas };
    if (slice.axes.length === 2) {
      const image = {
        values: values[0],
        ...sliceShape(slice),
        label,
        unit,
        range,
        palette: signed ? ('diverging' as const) : ('magnitude' as const),
      };
      return { ...common, ...planeAxes(layout, slice, units), image, series: marks };
    }
    const x = slicePlaces(slice);
    const curves = parts.map((part, which): Series => ({
      x,
      y: values[which],
      label: parts.length > 1 ? named(part) : undefined,
    }));
    return {
      ...common,
      x: sliceAxis(layout, slice, 0, units),
      y: { label, unit, range: upright },
      series: [...curves, ...marks],
    };
  }

  private stations(slice: Slice, level: number, shot = 0): Series[] {
    const { scene, medium = true } = this.options;
    if (!medium) return [];
    const own = this.layout.shots?.[shot];
    // The scene is a survey's first shot. Of the others, the record keeps one position each.
    const sources = own && (own.index > 0 || !scene) ? [own.at] : (scene?.sources.map(({ at }) => at) ?? []);
    return stationMarks(sources, shotLayout(this.layout, shot).receivers?.points ?? [], slice, level);
  }
}
