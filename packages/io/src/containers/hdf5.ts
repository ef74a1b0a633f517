// HDF5, and the formats that are built on it: NetCDF 4 and MATLAB 7.3. h5wasm is the HDF5 library in WebAssembly.
import { InputError, LimitError, product } from '@frozenwave/core';
import type * as H5 from 'h5wasm';
import { decodeInto, viewOf } from '../binary/samples.js';
import type { DataFile, StoredArray } from '../model/data-file.js';
import { SAMPLE_TYPES, type SampleType } from '../model/options.js';
import { type Attribute, cutShort, readVariable, type Variable } from './variables.js';

type Library = Awaited<typeof H5.ready>;

/** Classes of HDF5 type. */
const [INTEGER, FLOAT, COMPOUND] = [0, 1, 6];
/** The filters up to this one are part of the library: deflate, shuffle, checksums, szip, n-bit and scale-offset. */
const LAST_BUILT_IN_FILTER = 6;
const VALUES_PER_READ = 2 ** 21;
const MATLAB_NUMBERS = /^(double|single|logical|u?int\d+)$/;

/** Reads may overlap in time, so each has its own name in the library's file system, which is in memory. */
let filesOpened = 0;

/** The type of the samples, if they are real numbers or pairs with the names of a complex one's parts. */
function sampleTypeOf({ type, size, signed, compound_type: compound }: H5.Metadata): SampleType | undefined {
  const parts = compound?.members ?? [];
  const complex =
    type === COMPOUND &&
    /^(r,i|re,im|real,imag)$/i.test(parts.map(({ name }) => name).join()) &&
    parts.every((part, index) => part.type === FLOAT && 2 * part.size === size && part.offset === index * part.size);
  const kind = complex ? 'complex' : { [INTEGER]: signed ? 'int' : 'uint', [FLOAT]: 'float' }[type];
  return SAMPLE_TYPES.find((name) => name === `${kind}${8 * size}`);
}

function attributeOf(owner: H5.Dataset | H5.Group, name: string): Attribute {
  const { attrs } = owner;
  const values: unknown[] = Object.hasOwn(attrs, name) ? [attrs[name].json_value].flat() : [];
  if (typeof values[0] === 'string') return values[0];
  return values.length > 0 && values.every((value) => typeof value === 'number') ? values : undefined;
}

/** Reads whole chunks along the first long axis at a time, so that the library's memory stays small. */
async function readDataset(dataset: H5.Dataset, type: SampleType, library: Library, file: DataFile) {
  const { size, chunks, virtual_sources: sources } = dataset.metadata;
  const place = `"${dataset.path.slice(1)}"`;
  if (sources?.length) file.fail(`has ${place} as a virtual dataset, of values that lie elsewhere. Save them in it.`);
  const foreign = dataset.filters.find(({ id }) => id > LAST_BUILT_IN_FILTER);
  if (foreign)
    file.fail(
      `has ${place} packed by the filter ${foreign.name.split(/\W/)[0] || foreign.id}, which is not read. Save it with gzip compression, or none.`,
    );
  const shape = dataset.shape ?? [];
  const axis = shape.findIndex((length) => length > 1);
  const [rows, row, chunk] = [shape[axis] ?? 1, product(shape.slice(axis + 1)), chunks?.[axis] ?? 1];
  const step = Math.min(rows, chunk * Math.ceil(VALUES_PER_READ / (chunk * row)));
  const complex = type.startsWith('complex');
  const width = complex ? 2 * row : row;
  const values = new Float64Array(rows * width);
  const pointer = step * row * size < library.MAXIMUM_MEMORY ? library._malloc(step * row * size) : 0;
  if (!pointer) file.fail(`has ${place} in chunks that are too large to read. Save it in smaller ones.`, LimitError);
  try {
    for (let first = 0; first < rows; first += step) {
      const count = Math.min(step, rows - first);
      const along = (value: number, others: readonly number[]): bigint[] | null =>
        axis < 0 ? null : others.with(axis, value).map(BigInt);
      const [zeros, ones] = [shape.map(() => 0), shape.map(() => 1)];
      const slab = [along(count, shape), along(first, zeros), along(1, ones)] as const;
      library.get_dataset_data(dataset.file_id, dataset.path, ...slab, BigInt(pointer));
      const out = values.subarray(first * width, (first + count) * width);
      decodeInto(out, viewOf(library.HEAPU8), pointer, { type, littleEndian: true });
      await file.pause();
    }
  } finally {
    library._free(pointer);
  }
  return { complex, values };
}

/** Whether it is a full numeric array, and not text, an object, an empty array or a part of a sparse one or a cell. */
function isMatlabArray(dataset: H5.Dataset): boolean {
  const kind = attributeOf(dataset, 'MATLAB_class');
  const numeric = typeof kind === 'string' && MATLAB_NUMBERS.test(kind);
  return numeric && !dataset.path.startsWith('/#') && !attributeOf(dataset, 'MATLAB_empty');
}

function variableOf(dataset: H5.Dataset, matlab: boolean, library: Library, file: DataFile): Variable[] {
  const [type, shape, path] = [sampleTypeOf(dataset.metadata), dataset.shape, dataset.path.slice(1)];
  const scale = dataset.get_scale_name();
  // NetCDF 4 keeps a dimension that has no coordinates as a dataset with no values.
  if (!type || !shape || scale?.startsWith('This is a netCDF dimension') || (matlab && !isMatlabArray(dataset)))
    return [];
  const labels = scale === null ? dataset.get_dimension_labels() : [path];
  const dimensionOf = (axis: number) =>
    (scale === null && dataset.get_attached_scales(axis)[0]?.slice(1)) || labels[axis];
  return [
    {
      path,
      shape: matlab ? shape.toReversed() : shape,
      columnMajor: matlab,
      dimensions: matlab ? undefined : shape.map((_, axis) => dimensionOf(axis) || undefined),
      attribute: (name, inherited) =>
        attributeOf(dataset, name) ?? (inherited ? attributeOf(dataset.parent, name) : undefined),
      read: () => readDataset(dataset, type, library, file),
    },
  ];
}

export async function readHdf5(bytes: Uint8Array, matlab: boolean, file: DataFile): Promise<StoredArray> {
  const h5 = await import('h5wasm');
  const library = await h5.ready;
  // By default the library prints its errors, and carries on.
  library.activate_throwing_error_handler();
  const name = `/frozenwave-${++filesOpened}`;
  library.FS.createDataFile(name, null as never, bytes, true, false, true);
  let root: H5.File | undefined;
  try {
    const opened = (root = new h5.File(name, 'r'));
    const entries = opened.paths().map((path) => opened.get(path));
    const datasets = entries.filter((entry) => entry instanceof h5.Dataset);
    const variables = datasets.flatMap((dataset) => variableOf(dataset, matlab, library, file));
    return await readVariable(variables, file);
  } catch (error) {
    if (error instanceof InputError) throw error;
    // A cancelled run is no fault of the file's, and throws again here.
    await file.pause();
    return cutShort(file, matlab ? 'MATLAB' : 'HDF5 or NetCDF 4');
  } finally {
    root?.close();
    library.FS.unlink(name);
  }
}
