// The three panels: two methods and their difference.
import { brief, type Result, roughTime } from '@frozenwave/core';
import { bytesOf, encodeNpy, npyHeader } from '@frozenwave/io';
import { download, element, find } from './dom.js';
import { drawView, type Extent, type View } from './field-view.js';
import { type Part, type Shown, shownOf } from './picture.js';
import { rounded } from './problem-text.js';
import { difference, frameOf, METHOD_TITLES, type Outcome, type Progress, relativeError } from './runs.js';
import type { Scene, Scenes } from './scene.js';

/** What is known so far of one problem. */
export interface Comparison {
  readonly scenes: Scenes;
  readonly outcomes: Map<string, Outcome>;
  running?: Progress & { readonly method: string };
}

export interface Choice {
  readonly left: string;
  readonly right: string;
  /** Empty for none. */
  readonly reference: string;
  readonly scene: Scene;
  readonly frame: number;
  /** Empty for a scalar field. */
  readonly quantity: string;
  readonly part: Part;
  readonly rays: boolean;
}

/** A run is announced if it is expected to take this many seconds. */
const SLOW = 2;
/** Relative errors that are coloured. */
const [GOOD, BAD] = [0.02, 0.1];

const CARDS = ['#left', '#right', '#difference'];

const percent = (share: number): string => (Number.isFinite(share) ? `${brief(rounded(100 * share, 2))} %` : '∞');

function timeOf(outcome?: Outcome): string {
  const seconds = outcome?.result?.record.timings.total;
  if (seconds === undefined) return '';
  return seconds < 1 ? `${rounded(1000 * seconds, 2)} ms` : `${rounded(seconds, 2)} s`;
}

function caption(card: string, headline: string, aside: string, error = NaN): void {
  const verdict = error < GOOD ? 'good' : error > BAD ? 'bad' : '';
  Object.assign(find(`${card} .error`), { textContent: headline }).dataset.verdict = verdict;
  find(`${card} .time`).textContent = aside;
}

/** Writes the cards' captions, and gives their views. The two methods share a scale. */
export function fillCards({ outcomes }: Comparison, choice: Choice): View[] {
  const { scene, quantity, part, rays } = choice;
  const methods = [choice.left, choice.right];
  const frame = scene.times.length > 0 ? choice.frame : undefined;
  const [left, right, reference] = [...methods, choice.reference].map((name) => frameOf(outcomes.get(name), frame));
  [left, right].forEach((field, side) => {
    const isReference = methods[side] === choice.reference;
    const error = field && reference && !isReference ? relativeError(field, reference) : undefined;
    const state = outcomes.get(methods[side])?.failure ? 'no result' : field && isReference ? 'reference' : '';
    caption(
      CARDS[side],
      error === undefined ? state : `error ${percent(error)}`,
      timeOf(outcomes.get(methods[side])),
      error,
    );
  });
  const headline = left && right ? `${percent(relativeError(right, left))} apart` : '';
  caption(CARDS[2], headline, reference ? `reference ${timeOf(outcomes.get(choice.reference))}` : '');

  const shown = new Map(
    [...new Set([left, right, reference])].map((field) => [field, field && shownOf(field, scene, quantity, part)]),
  );
  const peak = shown.get(reference ?? left ?? right)?.peak ?? 1;
  const scaled = (own?: Shown): Shown | undefined => own && { ...own, peak };
  const outline =
    scene.points.length === 1 && reference
      ? shownOf(reference, scene, quantity, reference.complex ? 'envelope' : part)
      : undefined;
  const view = { scene, rays, time: scene.times[choice.frame] ?? 0 };
  return [
    ...[left, right].map((field) => ({ ...view, field: scaled(shown.get(field)), reference: outline })),
    { ...view, field: left && right && shownOf(difference(right, left), scene, quantity, part) },
  ];
}

export function drawCards(views: readonly View[], extent: Extent): void {
  views.forEach((view, index) => drawView(find(`${CARDS[index]} canvas`), view, extent));
}

/** Where the first view's field is strongest, as shares of its scene from the left and the top. */
export function focusOf([{ scene, field }]: readonly View[]): number[] {
  const [columns, rows = 1] = scene.points;
  if (!field) return [0.5, 0.5];
  const at = field.values.reduce(
    (best, value, index, all) => (Math.abs(value) > Math.abs(all[best]) ? index : best),
    0,
  );
  const height = ((at % rows) + 0.5) / rows;
  return [(Math.floor(at / rows) + 0.5) / columns, scene.downward ? height : 1 - height];
}

/** The third card reports on the reference. */
export function showProgress({ running }: Comparison, { left, right, reference }: Choice): void {
  [left, right, reference].forEach((method, index) => {
    const bar = find<HTMLProgressElement>(`${CARDS[index]} progress`);
    if (running?.method === method) bar.value = running.fraction;
    else bar.removeAttribute('value');
  });
  const { method = '', seconds = 0, fraction = 0 } = running ?? {};
  const name = `${METHOD_TITLES[method]}${method === reference ? ', the reference,' : ''}`;
  const expected = `${name} should take about ${roughTime(seconds)}: ${10 * Math.floor(10 * fraction)} % is done.`;
  const [line, text] = [find('#expected'), seconds >= SLOW ? expected : ''];
  if (line.textContent !== text) line.textContent = text;
}

export function showNotes({ outcomes }: Comparison, { left, right, reference, scene }: Choice): void {
  const notes = [...new Set([left, right, reference])].flatMap((method) => {
    const { result, failure } = outcomes.get(method) ?? {};
    const note = (kind: string, message: string): HTMLElement =>
      element('li', kind, element('b', '', `${METHOD_TITLES[method]}: `), message);
    return failure
      ? [note('failure', failure.message)]
      : (result?.record.warnings ?? []).map(({ message }) => note('', message));
  });
  find('#notes').replaceChildren(...notes, ...scene.notes.map((text) => element('li', '', text)));
  [left, right].forEach(
    (method, side) => (find<HTMLButtonElement>(`${CARDS[side]} button`).disabled = !outcomes.get(method)?.result),
  );
}

/** The same arrays as the command writes. */
export function downloadResult({ snapshots, traces, record }: Result): void {
  const { method } = record.settings;
  if (traces) download(`traces-${method}.npy`, [encodeNpy(traces) as BlobPart]);
  if (snapshots.length === 0) return;
  const header = npyHeader([snapshots.length, ...snapshots[0].shape], snapshots[0].complex);
  download(`field-${method}.npy`, [header, ...snapshots.map(({ values }) => bytesOf(values))] as BlobPart[]);
}
