import { InputError } from '../errors.js';
import type { DataReader } from '../plugins/plugin.js';
import type { CheckedInput, CheckedPositions } from './schema.js';

function positionsIn({ sources, shots, receivers }: CheckedInput): { key: string; given?: CheckedPositions }[] {
  const first = Array.isArray(shots) ? shots[0] : undefined;
  return [
    ...sources.map((given, index) => ({ key: `sources[${index}]`, given })),
    Array.isArray(shots) ? { key: 'shots[0].sources[0]', given: first?.sources[0] } : { key: 'shots', given: shots },
    { key: 'receivers', given: receivers },
    { key: 'shots[0].receivers', given: first?.receivers },
  ];
}

/** The most coordinates that all the files can give for each point. */
async function dimensionOfFiles(
  files: readonly { key: string; file: string }[],
  rowsOf: DataReader['rows'],
): Promise<number> {
  const faults: InputError[] = [];
  for (const dimension of [3, 2, 1]) {
    try {
      for (const { key, file } of files) await rowsOf(file, dimension, key);
      return dimension;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      faults.push(error);
    }
  }
  // A fault that names the dimension may be only that of a wrong guess.
  throw faults.find(({ detail }) => !/\d-D\b/.test(detail)) ?? faults[0];
}

/** The length of the first point in the problem; with none, that of a model's shape; or else what its files hold. */
export async function dimensionOf(input: CheckedInput, rowsOf: DataReader['rows']): Promise<number> {
  const positions = positionsIn(input);
  const member = (part: unknown, name: string): unknown => (Object(part) as Record<string, unknown>)[name];
  const point = [
    input.grid?.min,
    ...positions.map(({ given }) => given?.at ?? given?.points?.[0] ?? given?.line?.from ?? given?.grid?.min),
    member(input.initial?.support, 'min'),
    input.domain?.min,
    ...Object.values(input.medium).flatMap((model) => ['shape', 'spacing', 'origin'].map((key) => member(model, key))),
  ].find((list) => Array.isArray(list));
  if (point && point.length >= 1 && point.length <= 3) return point.length;
  const files = positions.flatMap(({ key, given }) => (given?.file ? [{ key: `${key}.file`, file: given.file }] : []));
  if (!point && files.length > 0) return dimensionOfFiles(files, rowsOf);
  throw new InputError('grid', 'is missing, so the dimension is unknown. Add it.');
}
