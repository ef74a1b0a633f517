// asc: --importMemory --noExportMemory --initialMemory 1
// asc sharedWasm: --importMemory --noExportMemory --initialMemory 1 --maximumMemory 65536 --sharedMemory --enable threads
//
// Runs a list of passes over boxes of a mesh, in blocks of four vectors along the last axis. With `in` the input,
//   a leapfrog pass sets  out = 2 in - out + keep in + gain (centre in + sum of weight (in[ahead] + in[behind])),
//   a combining pass sets out = keep out + gain (sum of weight (in[ahead] - in[behind])), or gain in without taps.
// src/passes.ts writes the records that are read here.

const BLOCK: usize = 64;
const TAP: usize = 32;
/** Rows of one plane that are swept before the next plane, so that neighbouring planes stay in the cache. */
const TILE_ROWS = 8;

// A pass. Each operand is its address, and its strides over planes, rows and blocks.
const LEAPFROG: usize = 0;
const FIRST_PLANE: usize = 4;
const PLANES: usize = 8;
const ROWS: usize = 12;
const BLOCKS: usize = 16;
const TAPS: usize = 20;
const TAPS_END: usize = 24;
/** The address of four words for each plane of the mesh, or 0: the first and the end of its active rows, and of its blocks. */
const ACTIVE: usize = 28;
const OUT: usize = 32;
const IN: usize = 48;
const KEEP: usize = 64;
const GAIN: usize = 80;
const CENTRE: usize = 96;
const FIRST_ROW: usize = 112;
const FIRST_BLOCK: usize = 116;
const PASS: usize = 128;

// @ts-ignore: decorator
@inline
function addProduct<T>(sum: v128, a: v128, b: v128): v128 {
  return v128.add<T>(sum, v128.mul<T>(a, b));
}

/** Rounds tiny values to zero. Denormal numbers arise ahead of every wave front, and are very slow. */
// @ts-ignore: decorator
@inline
function flush<T>(value: v128, tiny: v128): v128 {
  return v128.sub<T>(v128.add<T>(value, tiny), tiny);
}

// @ts-ignore: decorator
@inline
function leap<T>(sum: v128, before: v128, now: v128, keep: v128, gain: v128, tiny: v128): v128 {
  const change = addProduct<T>(v128.mul<T>(gain, sum), keep, now);
  return flush<T>(v128.add<T>(now, v128.add<T>(v128.sub<T>(now, before), change)), tiny);
}

// @ts-ignore: decorator
@inline
function tinyValue<T>(): v128 {
  return sizeof<T>() == 4 ? f32x4.splat(1e-14) : f64x2.splat(1e-100);
}

function leapfrogRow<T>(pass: usize, out: usize, at: usize, keep: usize, gain: usize, blocks: i32): void {
  const tiny = tinyValue<T>();
  const taps = load<usize>(pass, TAPS);
  const tapsEnd = load<usize>(pass, TAPS_END);
  for (const end = out + BLOCK * <usize>blocks; out < end; out += BLOCK, at += BLOCK) {
    const centre = v128.load(pass, CENTRE);
    let s0 = v128.mul<T>(centre, v128.load(at));
    let s1 = v128.mul<T>(centre, v128.load(at, 16));
    let s2 = v128.mul<T>(centre, v128.load(at, 32));
    let s3 = v128.mul<T>(centre, v128.load(at, 48));
    for (let tap = taps; tap < tapsEnd; tap += TAP) {
      const offset = load<usize>(tap);
      const a = at + offset;
      const b = at - offset;
      const weight = v128.load(tap, 16);
      s0 = addProduct<T>(s0, weight, v128.add<T>(v128.load(a), v128.load(b)));
      s1 = addProduct<T>(s1, weight, v128.add<T>(v128.load(a, 16), v128.load(b, 16)));
      s2 = addProduct<T>(s2, weight, v128.add<T>(v128.load(a, 32), v128.load(b, 32)));
      s3 = addProduct<T>(s3, weight, v128.add<T>(v128.load(a, 48), v128.load(b, 48)));
    }
    s0 = leap<T>(s0, v128.load(out), v128.load(at), v128.load(keep), v128.load(gain), tiny);
    s1 = leap<T>(s1, v128.load(out, 16), v128.load(at, 16), v128.load(keep, 16), v128.load(gain, 16), tiny);
    s2 = leap<T>(s2, v128.load(out, 32), v128.load(at, 32), v128.load(keep, 32), v128.load(gain, 32), tiny);
    s3 = leap<T>(s3, v128.load(out, 48), v128.load(at, 48), v128.load(keep, 48), v128.load(gain, 48), tiny);
    v128.store(out, s0);
    v128.store(out, s1, 16);
    v128.store(out, s2, 32);
    v128.store(out, s3, 48);
    keep += load<usize>(pass, KEEP + 12);
    gain += load<usize>(pass, GAIN + 12);
  }
}

// @ts-ignore: decorator
@inline
function blend<T>(sum: v128, out: v128, keep: v128, gain: v128, tiny: v128): v128 {
  return flush<T>(addProduct<T>(v128.mul<T>(gain, sum), keep, out), tiny);
}

function combineRow<T>(pass: usize, out: usize, at: usize, keep: usize, gain: usize, blocks: i32): void {
  const tiny = tinyValue<T>();
  const taps = load<usize>(pass, TAPS);
  const tapsEnd = load<usize>(pass, TAPS_END);
  for (const end = out + BLOCK * <usize>blocks; out < end; out += BLOCK, at += BLOCK) {
    let s0 = i32x4.splat(0);
    let s1 = s0;
    let s2 = s0;
    let s3 = s0;
    if (taps == tapsEnd) {
      s0 = v128.load(at);
      s1 = v128.load(at, 16);
      s2 = v128.load(at, 32);
      s3 = v128.load(at, 48);
    }
    for (let tap = taps; tap < tapsEnd; tap += TAP) {
      const a = at + load<usize>(tap);
      const b = at + load<usize>(tap, 4);
      const weight = v128.load(tap, 16);
      s0 = addProduct<T>(s0, weight, v128.sub<T>(v128.load(a), v128.load(b)));
      s1 = addProduct<T>(s1, weight, v128.sub<T>(v128.load(a, 16), v128.load(b, 16)));
      s2 = addProduct<T>(s2, weight, v128.sub<T>(v128.load(a, 32), v128.load(b, 32)));
      s3 = addProduct<T>(s3, weight, v128.sub<T>(v128.load(a, 48), v128.load(b, 48)));
    }
    v128.store(out, blend<T>(s0, v128.load(out), v128.load(keep), v128.load(gain), tiny));
    v128.store(out, blend<T>(s1, v128.load(out, 16), v128.load(keep, 16), v128.load(gain, 16), tiny), 16);
    v128.store(out, blend<T>(s2, v128.load(out, 32), v128.load(keep, 32), v128.load(gain, 32), tiny), 32);
    v128.store(out, blend<T>(s3, v128.load(out, 48), v128.load(keep, 48), v128.load(gain, 48), tiny), 48);
    keep += load<usize>(pass, KEEP + 12);
    gain += load<usize>(pass, GAIN + 12);
  }
}

// @ts-ignore: decorator
@inline
function rowOf(operand: usize, plane: i32, row: i32, block: i32): usize {
  return load<usize>(operand) + <usize>plane * load<usize>(operand, 4) + <usize>row * load<usize>(operand, 8) + <usize>block * load<usize>(operand, 12);
}

function sweep<T>(passes: usize, count: i32, fromPlane: i32, toPlane: i32): void {
  for (let pass = passes; count > 0; count--, pass += PASS) {
    const first = load<i32>(pass, FIRST_PLANE);
    const end = min(toPlane - first, load<i32>(pass, PLANES));
    const rows = load<i32>(pass, ROWS);
    const active = load<usize>(pass, ACTIVE);
    for (let tile = 0; tile < rows; tile += TILE_ROWS) {
      for (let plane = max(fromPlane - first, 0); plane < end; plane++) {
        let fromRow = tile;
        let toRow = min(rows, tile + TILE_ROWS);
        let fromBlock = 0;
        let toBlock = load<i32>(pass, BLOCKS);
        if (active) {
          const range = active + 16 * <usize>(first + plane);
          fromRow = max(fromRow, load<i32>(range) - load<i32>(pass, FIRST_ROW));
          toRow = min(toRow, load<i32>(range, 4) - load<i32>(pass, FIRST_ROW));
          fromBlock = max(0, load<i32>(range, 8) - load<i32>(pass, FIRST_BLOCK));
          toBlock = min(toBlock, load<i32>(range, 12) - load<i32>(pass, FIRST_BLOCK));
          if (fromBlock >= toBlock) continue;
        }
        for (let row = fromRow; row < toRow; row++) {
          const out = rowOf(pass + OUT, plane, row, fromBlock);
          const at = rowOf(pass + IN, plane, row, fromBlock);
          const keep = rowOf(pass + KEEP, plane, row, fromBlock);
          const gain = rowOf(pass + GAIN, plane, row, fromBlock);
          if (load<i32>(pass, LEAPFROG)) leapfrogRow<T>(pass, out, at, keep, gain, toBlock - fromBlock);
          else combineRow<T>(pass, out, at, keep, gain, toBlock - fromBlock);
        }
      }
    }
  }
}

/** Runs `count` passes in order, each on its planes from `fromPlane` up to `toPlane`. */
export function float32(passes: usize, count: i32, fromPlane: i32, toPlane: i32): void {
  sweep<f32>(passes, count, fromPlane, toPlane);
}

export function float64(passes: usize, count: i32, fromPlane: i32, toPlane: i32): void {
  sweep<f64>(passes, count, fromPlane, toPlane);
}
