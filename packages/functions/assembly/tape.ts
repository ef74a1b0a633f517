// Runs a tape of instructions over rows of float64 values, a block of points at a time.
import { erf, erfc, exp, logistic, multiplyAdd, reciprocal, sech, sign, sinusoid, tanh } from './parts/elementary';
import { BLOCK, INSTRUCTION_BYTES, Opcode, UNROLL } from './parts/opcodes';

@inline function combine(op: Opcode, at: usize, a: usize, b: usize, c: usize, d: usize, alpha: v128, beta: v128): v128 {
  if (op == Opcode.fill) return beta;
  let left = f64x2.mul(alpha, v128.load(a + at));
  if (op != Opcode.affine && op != Opcode.sum) left = f64x2.mul(left, v128.load(b + at));
  if (op == Opcode.affine || op == Opcode.product) return f64x2.add(left, beta);
  const right = f64x2.mul(beta, v128.load(c + at));
  return op == Opcode.twoProducts ? multiplyAdd(right, v128.load(d + at), left) : f64x2.add(left, right);
}

/** `op` is a constant wherever these loops are inlined, so the tests on it vanish. */
@inline function arithmetic(op: Opcode, bytes: usize, out: usize, a: usize, b: usize, c: usize, d: usize, alpha: v128, beta: v128): void {
  const end = out + bytes;
  do {
    v128.store(out, combine(op, 0, a, b, c, d, alpha, beta));
    v128.store(out, combine(op, 16, a, b, c, d, alpha, beta), 16);
    v128.store(out, combine(op, 32, a, b, c, d, alpha, beta), 32);
    v128.store(out, combine(op, 48, a, b, c, d, alpha, beta), 48);
    out += 64; a += 64; b += 64; c += 64; d += 64;
  } while (out < end);
}

@inline function vectorFunction(op: Opcode, x: v128, y: v128): v128 {
  if (op == Opcode.reciprocal) return reciprocal(x);
  if (op == Opcode.sqrt) return f64x2.sqrt(x);
  if (op == Opcode.exp) return exp(x);
  if (op == Opcode.sin || op == Opcode.cos) return sinusoid(x, op == Opcode.cos);
  if (op == Opcode.tanh) return tanh(x);
  if (op == Opcode.sech) return sech(x);
  if (op == Opcode.logistic) return logistic(x);
  if (op == Opcode.erf) return erf(x);
  if (op == Opcode.erfc) return erfc(x);
  if (op == Opcode.abs) return f64x2.abs(x);
  if (op == Opcode.sign) return sign(x);
  if (op == Opcode.floor) return f64x2.floor(x);
  return op == Opcode.min ? f64x2.min(x, y) : f64x2.max(x, y);
}

@inline function vectorLoop(op: Opcode, bytes: usize, out: usize, a: usize, c: usize, alpha: v128, beta: v128): void {
  for (let at: usize = 0; at < bytes; at += 16) {
    const y = op >= Opcode.pow ? f64x2.mul(beta, v128.load(c + at)) : beta;
    v128.store(out + at, vectorFunction(op, f64x2.mul(alpha, v128.load(a + at)), y));
  }
}

function scalarFunction(op: Opcode, x: f64, y: f64): f64 {
  switch (op) {
    case Opcode.cbrt: return Math.cbrt(x);
    case Opcode.log: return Math.log(x);
    case Opcode.asin: return Math.asin(x);
    case Opcode.acos: return Math.acos(x);
    case Opcode.sinh: return Math.sinh(x);
    case Opcode.cosh: return Math.cosh(x);
    case Opcode.asinh: return Math.asinh(x);
    case Opcode.acosh: return x < 1 ? NaN : Math.acosh(x);
    case Opcode.atanh: return Math.atanh(x);
    case Opcode.pow: return Math.pow(x, y);
    default: return Math.atan2(x + 0.0, y + 0.0); // Adding 0 turns -0 into 0.
  }
}

function execute(instruction: usize, bytes: usize, out: usize, a: usize, b: usize, c: usize, d: usize): void {
  const op = load<Opcode>(instruction);
  const alpha = v128.load64_splat(instruction, 24);
  const beta = v128.load64_splat(instruction, 32);
  switch (op) {
    case Opcode.fill: arithmetic(Opcode.fill, bytes, out, a, b, c, d, alpha, beta); break;
    case Opcode.affine: arithmetic(Opcode.affine, bytes, out, a, b, c, d, alpha, beta); break;
    case Opcode.product: arithmetic(Opcode.product, bytes, out, a, b, c, d, alpha, beta); break;
    case Opcode.sum: arithmetic(Opcode.sum, bytes, out, a, b, c, d, alpha, beta); break;
    case Opcode.productSum: arithmetic(Opcode.productSum, bytes, out, a, b, c, d, alpha, beta); break;
    case Opcode.twoProducts: arithmetic(Opcode.twoProducts, bytes, out, a, b, c, d, alpha, beta); break;
    case Opcode.reciprocal: vectorLoop(Opcode.reciprocal, bytes, out, a, c, alpha, beta); break;
    case Opcode.sqrt: vectorLoop(Opcode.sqrt, bytes, out, a, c, alpha, beta); break;
    case Opcode.exp: vectorLoop(Opcode.exp, bytes, out, a, c, alpha, beta); break;
    case Opcode.sin: vectorLoop(Opcode.sin, bytes, out, a, c, alpha, beta); break;
    case Opcode.cos: vectorLoop(Opcode.cos, bytes, out, a, c, alpha, beta); break;
    case Opcode.tanh: vectorLoop(Opcode.tanh, bytes, out, a, c, alpha, beta); break;
    case Opcode.sech: vectorLoop(Opcode.sech, bytes, out, a, c, alpha, beta); break;
    case Opcode.logistic: vectorLoop(Opcode.logistic, bytes, out, a, c, alpha, beta); break;
    case Opcode.erf: vectorLoop(Opcode.erf, bytes, out, a, c, alpha, beta); break;
    case Opcode.erfc: vectorLoop(Opcode.erfc, bytes, out, a, c, alpha, beta); break;
    case Opcode.abs: vectorLoop(Opcode.abs, bytes, out, a, c, alpha, beta); break;
    case Opcode.sign: vectorLoop(Opcode.sign, bytes, out, a, c, alpha, beta); break;
    case Opcode.floor: vectorLoop(Opcode.floor, bytes, out, a, c, alpha, beta); break;
    case Opcode.min: vectorLoop(Opcode.min, bytes, out, a, c, alpha, beta); break;
    case Opcode.max: vectorLoop(Opcode.max, bytes, out, a, c, alpha, beta); break;
    default:
      for (let at: usize = 0; at < bytes; at += 8)
        store<f64>(out + at, scalarFunction(op, load<f64>(instruction, 24) * load<f64>(a + at), load<f64>(instruction, 32) * load<f64>(c + at)));
  }
}

/** Rows from 0 up are the inputs and outputs, of all the points. Negative rows are temporary, of one block. */
@inline function address(row: i32, rows: usize, stride: usize, temporaries: usize): usize {
  return select<usize>(temporaries + <usize>(~row) * BLOCK * 8, rows + <usize>row * stride, row < 0);
}

/**
 * `rows` holds `inputs` rows of `count` values, and afterwards `outputs` rows of `count` values behind them.
 * It must have room for all these rows when they are padded.
 */
export function run(tape: usize, length: i32, count: i32, rows: usize, inputs: i32, outputs: i32, temporaries: usize): void {
  const packed = <usize>count << 3;
  const stride = <usize>((count + UNROLL - 1) & -UNROLL) << 3;
  if (stride != packed) {
    for (let row = inputs - 1; row >= 0; row--) {
      const start = rows + <usize>row * stride;
      memory.copy(start, rows + <usize>row * packed, packed);
      for (let at = packed; at < stride; at += 8) store<u64>(start + at, load<u64>(start));
    }
  }
  const end = tape + <usize>length * INSTRUCTION_BYTES;
  for (let first: usize = 0; first < stride; first += BLOCK * 8) {
    const bytes = min<usize>(BLOCK * 8, stride - first);
    const block = rows + first;
    for (let at = tape; at < end; at += INSTRUCTION_BYTES) {
      execute(
        at, bytes,
        address(load<i32>(at, 4), block, stride, temporaries),
        address(load<i32>(at, 8), block, stride, temporaries),
        address(load<i32>(at, 12), block, stride, temporaries),
        address(load<i32>(at, 16), block, stride, temporaries),
        address(load<i32>(at, 20), block, stride, temporaries),
      );
    }
  }
  if (stride != packed)
    for (let row = inputs; row < inputs + outputs; row++) memory.copy(rows + <usize>row * packed, rows + <usize>row * stride, packed);
}
