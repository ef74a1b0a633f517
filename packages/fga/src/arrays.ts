/** The same numbers in arrays of `size`; the last may be shorter. */
export function* batched(parts: Iterable<Float64Array>, size: number): Generator<Float64Array> {
  let [batch, filled] = [new Float64Array(size), 0];
  for (const part of parts) {
    for (let taken = 0; taken < part.length;) {
      const piece = part.subarray(taken, taken + size - filled);
      batch.set(piece, filled);
      taken += piece.length;
      filled += piece.length;
      if (filled < size) continue;
      yield batch;
      [batch, filled] = [new Float64Array(size), 0];
    }
  }
  if (filled > 0) yield batch.slice(0, filled);
}
