// Sorts records (see sample.ts) into groups.

/** Moves the records whose number `column` is below `pivot` to the front, and gives their count. */
export function partition(dimension: i32, records: usize, count: i32, column: i32, pivot: f64): i32 {
  const length = <usize>(16 * (dimension + 2));
  const key = <usize>(8 * column);
  let low = records;
  let high = records + length * <usize>count;
  while (true) {
    while (low < high && load<f64>(low + key) < pivot) low += length;
    while (low < high && !(load<f64>(high - length + key) < pivot)) high -= length;
    if (low >= high) break;
    high -= length;
    for (let at: usize = 0; at < length; at += 16) {
      const moved = v128.load(low + at);
      v128.store(low + at, v128.load(high + at));
      v128.store(high + at, moved);
    }
    low += length;
  }
  return <i32>((low - records) / length);
}

/** Writes the least (q, k) and the greatest that the Gaussians reach, for each axis. Gives their mean radius. */
export function measure(dimension: i32, records: usize, count: i32, out: usize): f64 {
  const length = <usize>(16 * (dimension + 2));
  let low0 = f64x2.splat(Infinity), low1 = low0, low2 = low0;
  let high0 = f64x2.splat(-Infinity), high1 = high0, high2 = high0;
  let total = f64x2.splat(0);
  for (const end = records + length * <usize>count; records < end; records += length) {
    const radius = v128.load(records + length - 16);
    total = f64x2.add(total, radius);
    low0 = f64x2.pmin(low0, f64x2.sub(v128.load(records), radius));
    high0 = f64x2.pmax(high0, f64x2.add(v128.load(records), radius));
    low1 = f64x2.pmin(low1, f64x2.sub(v128.load(records, 16), radius));
    high1 = f64x2.pmax(high1, f64x2.add(v128.load(records, 16), radius));
    low2 = f64x2.pmin(low2, f64x2.sub(v128.load(records, 32), radius));
    high2 = f64x2.pmax(high2, f64x2.add(v128.load(records, 32), radius));
  }
  v128.store(out, low0);
  v128.store(out, high0, 16);
  v128.store(out, low1, 32);
  v128.store(out, high1, 48);
  v128.store(out, low2, 64);
  v128.store(out, high2, 80);
  return f64x2.extract_lane(total, 0) / <f64>count;
}
