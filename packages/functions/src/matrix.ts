import { ComputationError, type MatrixFunction, type SmoothFunction } from '@frozenwave/core';
import { type Formula, jointValues } from './formula/formula.js';
import { isPortable, newId, type PortableMatrix } from './portable.js';
import { buildFunction, bytesOf, codeKind, fromCode, type FunctionKind, remembered } from './revive.js';

/** The matrix that each piece of data was made from, on this thread. */
const originals = new WeakMap<object, MatrixFunction>();

function compiled(entries: readonly SmoothFunction[], portable?: PortableMatrix): MatrixFunction {
  let evaluate: MatrixFunction['evaluate'] | undefined;
  return { entries, portable, evaluate: (points, out) => (evaluate ??= jointValues(entries))(points, out) };
}

/** The rows of a square matrix of formulas, real or complex, as one WebAssembly program. */
export function formulaMatrix(rows: readonly (readonly Formula[])[]): MatrixFunction {
  const entries = rows.flat().flatMap(({ re, im }) => [re.toFunction(), im.toFunction()]);
  const data = entries.map(({ portable }) => portable);
  if (!data.every(isPortable)) return compiled(entries);
  const portable: PortableMatrix = { kind: 'frozenwave.matrix', id: newId(), entries: data };
  const matrix = compiled(entries, portable);
  originals.set(portable, matrix);
  return matrix;
}

/** As `defineFunction`, for a matrix that is written in code. Its data may hold the `portable` of functions. */
export function defineMatrix<Data, Product extends MatrixFunction>(
  kind: FunctionKind<Data, Product>,
): (data: Data) => Product {
  return codeKind(kind);
}

/** Builds a matrix again from its `portable` data. Clones of the same data give the same matrix. */
export function reviveMatrix(portable: unknown): MatrixFunction {
  if (isPortable(portable) && portable.kind === 'frozenwave.code')
    return remembered(portable.id, 0, () => fromCode<MatrixFunction>(portable));
  if ((portable as Partial<PortableMatrix> | null | undefined)?.kind !== 'frozenwave.matrix')
    throw new ComputationError('This matrix cannot be sent to a worker: it is not from formulaMatrix or defineMatrix.');
  const data = portable as PortableMatrix;
  return (
    originals.get(data) ??
    remembered(data.id, Math.max(...data.entries.map(bytesOf)), () => compiled(data.entries.map(buildFunction), data))
  );
}
