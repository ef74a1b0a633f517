// The three panels: two methods and their difference.
import { brief, type NumberArray, type Result } from '@frozenwave/core';
import { bytesOf, encodeNpy, npyHeader } from '@frozenwave/io';
import { download, element, find } from './dom.js';
import { drawView, type View } from './field-view.js';
import { type Part, partOf, spanOf } from './picture.js';
import { rounded } from './problem-text.js';
import { difference, frameOf, METHODS, type Outcome, relativeError } from './runs.js';
import type { Scene } from './scene.js';

/** What is known so far of one problem. */
export interface Comparison {
  readonly scene: Scene;
  readonly outcomes: Map<string, Outcome>;
  running?: { readonly method: string; readonly fraction: number };
}

export interface Choice {
  readonly left: string;
  readonly right: string;
  /** Empty for none. */
  readonly reference: string;
  readonly frame: number;
  readonly part: Part;
  readonly rays: boolean;
}

/** Relative errors that are coloured. */
const [GOOD, BAD] = [0.02, 0.1];

const CARDS = ['#left', '#right', '#difference'];

const percent = (share: number): string => (Number.isFinite(share) ? `${brief(rounded(100 * share, 2))} %` : '∞');

function timeOf(outcome?: Outcome): string {
  const seconds = outcome?.result?.record.timings.total;
  if (seconds === undefined) return '';
  return seconds < 1 ? `${rounded(1000 * seconds, 2)} ms` : `${rounded(seconds, 2)} s`;
}

function peakOf(field: NumberArray | undefined, scene: Scene): number {
  return (field && spanOf(partOf(field, scene, 'modulus'))[1]) || 1;
}

function fill(card: string, view: View, headline: string, aside: string, error = NaN): void {
  drawView(find(`${card} canvas`), view);
  const verdict = error < GOOD ? 'good' : error > BAD ? 'bad' : '';
  Object.assign(find(`${card} .error`), { textContent: headline }).dataset.verdict = verdict;
  find(`${card} .time`).textContent = aside;
}

export function drawCards({ scene, outcomes }: Comparison, choice: Choice): void {
  const methods = [choice.left, choice.right];
  const [left, right, reference] = [...methods, choice.reference].map((name) =>
    frameOf(outcomes.get(name), choice.frame),
  );
  const { part, rays } = choice;
  const peak = peakOf(reference ?? left ?? right, scene);
  const view = { scene, part, rays, peak, time: scene.times[choice.frame] ?? 0 };
  [left, right].forEach((field, side) => {
    const isReference = methods[side] === choice.reference;
    const error = field && reference && !isReference ? relativeError(field, reference) : undefined;
    const headline = error === undefined ? (field && isReference ? 'the reference' : '') : `error ${percent(error)}`;
    fill(CARDS[side], { ...view, field, reference }, headline, timeOf(outcomes.get(methods[side])), error);
  });
  const gap = left && right && difference(right, left);
  const headline = left && right ? `${percent(relativeError(right, left))} apart` : '';
  const aside = reference ? `reference ${timeOf(outcomes.get(choice.reference))}` : '';
  fill(CARDS[2], { ...view, field: gap, peak: peakOf(gap, scene) }, headline, aside);
}

/** The third card reports on the reference. */
export function showProgress({ running }: Comparison, { left, right, reference }: Choice): void {
  [left, right, reference].forEach((method, index) => {
    const bar = find<HTMLProgressElement>(`${CARDS[index]} progress`);
    if (running?.method === method) bar.value = running.fraction;
    else bar.removeAttribute('value');
  });
}

export function showNotes({ outcomes }: Comparison, { left, right, reference }: Choice): void {
  [left, right, reference].forEach((method, index) => {
    const { result, failure } = outcomes.get(method) ?? {};
    const prefix = index === 2 ? `${METHODS[method]?.title}: ` : '';
    const warnings = (result?.record.warnings ?? []).map(({ message }) =>
      element('li', '', element('details', '', element('summary', '', prefix + message))),
    );
    const notes = failure ? [element('li', 'failure', prefix + failure.message)] : warnings;
    find(`${CARDS[index]} .notes`).replaceChildren(...notes);
    if (index < 2) find<HTMLButtonElement>(`${CARDS[index]} button`).disabled = !result;
  });
}

/** The same arrays as the command writes. */
export function downloadResult({ snapshots, traces, record }: Result): void {
  const { method } = record.settings;
  if (traces) download(`traces-${method}.npy`, [encodeNpy(traces) as BlobPart]);
  if (snapshots.length === 0) return;
  const header = npyHeader([snapshots.length, ...snapshots[0].shape], snapshots[0].complex);
  download(`field-${method}.npy`, [header, ...snapshots.map(({ values }) => bytesOf(values))] as BlobPart[]);
}
