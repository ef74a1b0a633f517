// Places in the text of a problem, and edits that keep the rest of it as the user wrote it.
import { evaluateConstant, type InputError, type ProblemInput } from '@frozenwave/core';
import { isMap, isNode, isScalar, isSeq, parseDocument } from 'yaml';

type Path = readonly (string | number)[];

/** The line, from 0, that an error is about: its key's, or that of the nearest key above it that is present. */
export function lineOf({ key, detail }: InputError, text: string): number | undefined {
  const stated = /^line (\d+), column/.exec(detail);
  if (stated) return Number(stated[1]) - 1;
  let node: unknown = parseDocument(text).contents;
  let offset: number | undefined;
  for (const step of key.split(/[.[\]]+/)) {
    const pair = isMap(node) ? node.items.find((item) => isScalar(item.key) && item.key.value === step) : undefined;
    const item: unknown = isSeq(node) && step ? node.items[Number(step)] : undefined;
    const place = pair?.key ?? item;
    if (!isNode(place)) break;
    offset = place.range?.[0];
    node = pair ? pair.value : item;
  }
  return offset === undefined ? undefined : text.slice(0, offset).split('\n').length - 1;
}

/** Replaces the values that are present at these paths. */
function withValues(text: string, changes: readonly (readonly [Path, string])[]): string {
  const document = parseDocument(text);
  const places = changes.flatMap(([path, value]) => {
    const node = document.getIn(path, true);
    return isScalar(node) && node.range ? [{ start: node.range[0], end: node.range[1], value }] : [];
  });
  return places
    .sort((a, b) => b.start - a.start)
    .reduce((edited, { start, end, value }) => edited.slice(0, start) + value + edited.slice(end), text);
}

export const rounded = (value: number, digits = 3): number => Number(value.toPrecision(digits));

function numberOf(value: unknown, epsilon?: number): number {
  return typeof value === 'string' ? evaluateConstant(value, '', epsilon) : Number(value);
}

/** What the frequency slider moves. */
export interface Frequency {
  readonly label: string;
  readonly value: number;
  /** The problem's text at another frequency. */
  textAt(value: number): string;
}

/** For a checked problem: the wavelets' frequency if it has any, or else 1 / epsilon if that is given. */
export function frequencyOf({ epsilon, sources = [] }: ProblemInput, text: string): Frequency | undefined {
  const eps = numberOf(epsilon ?? 1);
  const value = numberOf(sources.at(0)?.wavelet.frequency, eps);
  if (value > 0) {
    const scaled = (name: string, factor: number): [Path, string][] =>
      sources.map(({ wavelet }, index) => [
        ['sources', index, 'wavelet', name],
        String(rounded(numberOf(wavelet[name], eps) * factor, 6)),
      ]);
    const textAt = (to: number): string =>
      withValues(text, [...scaled('frequency', to / value), ...scaled('delay', value / to)]);
    return { label: 'f', value, textAt };
  }
  if (epsilon === undefined) return undefined;
  return {
    label: '1/ε',
    value: rounded(1 / eps, 12),
    textAt: (to) => withValues(text, [[['epsilon'], `1/${to}`]]),
  };
}
