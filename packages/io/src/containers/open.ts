import type { DataFile, StoredArray } from '../model/data-file.js';
import { containerOf } from '../model/format.js';
import { readVariable } from './variables.js';

/** Reads one array of an HDF5, NetCDF or MATLAB file. Each version has its reader, which loads when it is needed. */
export async function readContainer(bytes: Uint8Array, file: DataFile): Promise<StoredArray> {
  const kind = containerOf(bytes);
  if (kind === 'netcdf-3') return readVariable((await import('./netcdf.js')).netcdfVariables(bytes, file), file);
  if (kind === 'matlab-5') return readVariable(await (await import('./matlab.js')).matlabVariables(bytes, file), file);
  if (kind) return (await import('./hdf5.js')).readHdf5(bytes, kind === 'matlab-7.3', file);
  return file.fail(
    'does not start as an HDF5, NetCDF or MATLAB file does. Save it again; from MATLAB or Octave, with -v7.',
  );
}
