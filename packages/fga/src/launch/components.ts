// Each component of a field is decomposed on the same lattice, and those at one place share a ray.
import { componentsOf } from '@frozenwave/core';
import { GaborTransform, type Lattice } from './gabor.js';
import { componentCount, type Sampled } from './packet.js';

export function transformsOf(field: Sampled, lattice: Lattice): GaborTransform[] {
  const parts = componentsOf(field.values, componentCount(field));
  return parts.map((values) => new GaborTransform({ ...field, values }, lattice));
}

/** The records of one slab of each component, as records with all their weights. */
function joined(slabs: readonly (Float64Array | undefined)[], transform: GaborTransform): Float64Array {
  const coordinates = transform.steps.length;
  const [own, length] = [coordinates + 2, coordinates + 2 * slabs.length];
  const out = new Float64Array((slabs.reduce((sum, slab) => sum + (slab?.length ?? 0), 0) / own) * length);
  const places = new Map<number, number>();
  slabs.forEach((slab, component) => {
    for (let from = 0; slab && from < slab.length; from += own) {
      const key = transform.indexInSlab(slab, from);
      let to = places.get(key);
      if (to === undefined) {
        places.set(key, (to = places.size * length));
        for (let i = 0; i < coordinates; i++) out[to + i] = slab[from + i];
      }
      for (let part = 0; part < 2; part++)
        out[to + coordinates + 2 * component + part] = slab[from + coordinates + part];
    }
  });
  return out.subarray(0, places.size * length);
}

/** As `GaborTransform.records`, with a weight for each component. Those below the threshold are 0. */
export function* jointRecords(
  transforms: readonly GaborTransform[],
  threshold: number,
  wanted?: (q: number, k: number) => boolean,
): Generator<Float64Array> {
  const streams = transforms.map((transform) => transform.records(threshold, wanted));
  if (streams.length === 1) return yield* streams[0];
  try {
    const take = (component: number): Float64Array | undefined =>
      streams[component].next().value as Float64Array | undefined;
    for (let next = streams.map((_, component) => take(component)); next.some(Boolean);) {
      // A slab's records all start with its centre.
      const centre = Math.min(...next.map((slab) => slab?.[0] ?? Infinity));
      yield joined(
        next.map((slab) => (slab?.[0] === centre ? slab : undefined)),
        transforms[0],
      );
      next = next.map((slab, component) => (slab?.[0] === centre ? take(component) : slab));
    }
  } finally {
    for (const stream of streams) stream.return(undefined);
  }
}
