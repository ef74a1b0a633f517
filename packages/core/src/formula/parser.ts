import { LimitError } from '../errors.js';
import { LIMITS } from '../limits.js';
import { suggest } from '../text.js';
import { type FormulaOperation, FUNCTION_NAMES, NAMED_NUMBERS, REAL_OPERATIONS, VARIADIC } from './functions.js';
import { formulaError, type Token, tokenise } from './tokens.js';

/** Gives a formula its meaning: as a number, say, or as an expression graph. */
interface FormulaAlgebra<T> {
  /** The names that a formula may use, besides `pi` and `e`. */
  readonly names: ReadonlyMap<string, T>;
  number(value: number): T;
  /** Returns undefined if the operation takes only real operands, and one is complex. */
  apply(operation: FormulaOperation, operands: readonly T[]): T | undefined;
}

const POWER = 3;
const PRECEDENCE = new Map(Object.entries({ '+': 1, '-': 1, '*': 2, '/': 2, '^': POWER, '**': POWER }));

const quoted = (token: Token): string => `"${token.text.slice(0, 40)}"`;

/** Precedence climbing. It recurses only where the formula nests, so the limit on nesting bounds the stack. */
class Parser<T> {
  private readonly tokens: Token[];
  private position = 0;
  private depth = 0;

  constructor(
    private readonly text: string,
    private readonly key: string,
    private readonly algebra: FormulaAlgebra<T>,
  ) {
    this.tokens = tokenise(text, key);
  }

  parse(): T {
    const value = this.expression(1);
    if (this.next.kind !== 'end') this.unexpected();
    return value;
  }

  private get next(): Token {
    return this.tokens[this.position];
  }

  private take(): Token {
    return this.tokens[this.position++];
  }

  private accept(symbol: string): boolean {
    return this.next.text === symbol && Boolean(this.take());
  }

  private expression(least: number): T {
    let left = this.operand();
    for (;;) {
      const precedence = PRECEDENCE.get(this.next.text) ?? 0;
      if (precedence < least) return left;
      const token = this.take();
      left =
        precedence === POWER
          ? this.apply('pow', [left, this.nested(POWER)], token)
          : this.apply(token.text as FormulaOperation, [left, this.expression(precedence + 1)], token);
    }
  }

  private nested(least: number): T {
    if (++this.depth > LIMITS.formulaNesting)
      throw new LimitError(
        this.key,
        `the formula nests past the limit of ${LIMITS.formulaNesting} levels at column ${this.next.column}. Flatten it.`,
      );
    const value = this.expression(least);
    this.depth--;
    return value;
  }

  private operand(): T {
    const token = this.take();
    if (token.kind === 'number') {
      if (!Number.isFinite(Number(token.text))) this.fail(token, 'the number is too large', 'Stay below 1e308.');
      return this.algebra.number(Number(token.text));
    }
    if (token.kind === 'name') return this.next.text === '(' ? this.call(token) : this.name(token);
    if (token.text === '+') return this.nested(POWER);
    if (token.text === '-') return this.apply('-', [this.algebra.number(0), this.nested(POWER)], token);
    if (token.text !== '(') this.fail(token, 'a value is missing', 'Put a number, a name or a bracket there.');
    const value = this.nested(1);
    this.close(token);
    return value;
  }

  private name(token: Token): T {
    const { names } = this.algebra;
    if (names.has(token.text)) return names.get(token.text)!;
    if (NAMED_NUMBERS.has(token.text)) return this.algebra.number(NAMED_NUMBERS.get(token.text)!);
    if (FUNCTION_NAMES.has(token.text))
      this.fail(token, `the function ${quoted(token)} has no argument`, `Write ${token.text}(...).`);
    const known = [...names.keys(), ...NAMED_NUMBERS.keys()];
    return this.fail(token, `unknown name ${quoted(token)}`, suggest(token.text, known));
  }

  private call(token: Token): T {
    const operation = FUNCTION_NAMES.get(token.text);
    if (!operation) {
      const isValue = this.algebra.names.has(token.text) || NAMED_NUMBERS.has(token.text);
      const remedy = isValue
        ? `To multiply, write ${token.text}*(...).`
        : suggest(token.text, [...FUNCTION_NAMES.keys()]);
      this.fail(token, `unknown function ${quoted(token)}`, remedy);
    }
    const opening = this.take();
    const operands = [this.nested(1)];
    while (this.accept(',')) operands.push(this.nested(1));
    this.close(opening);

    const arity = REAL_OPERATIONS[operation].length;
    const variadic = VARIADIC.has(operation);
    if (variadic ? operands.length < arity : operands.length !== arity) {
      const given = `${operands.length} argument${operands.length > 1 ? 's' : ''}`;
      this.fail(token, `${quoted(token)} has ${given}`, `Give it ${arity}${variadic ? ' or more' : ''}.`);
    }
    return variadic
      ? operands.reduce((a, b) => this.apply(operation, [a, b], token))
      : this.apply(operation, operands, token);
  }

  private close(opening: Token): void {
    if (this.accept(')')) return;
    if (this.next.kind === 'end') this.fail(opening, 'the bracket is never closed', 'Add ")".');
    this.unexpected();
  }

  private apply(operation: FormulaOperation, operands: T[], token: Token): T {
    const value = this.algebra.apply(operation, operands);
    return (
      value ??
      this.fail(token, `${quoted(token)} has a complex argument`, 'It takes only real ones: use re, im or abs.')
    );
  }

  private unexpected(): never {
    const { next } = this;
    if (next.text === ')') this.fail(next, 'the bracket was never opened', 'Remove it, or add "(".');
    if (next.text === ',')
      this.fail(next, 'unexpected ","', 'Write decimals with a point, and no separator for thousands.');
    return this.fail(next, `an operator is missing before ${quoted(next)}`, 'To multiply, write *. Leave out units.');
  }

  private fail(token: Token, cause: string, remedy: string): never {
    throw formulaError(this.text, this.key, token.column, cause, remedy);
  }
}

/** Reads a formula, which stands at `key`, and builds its value in the algebra. The text never runs as code. */
export function readFormula<T>(text: string, key: string, algebra: FormulaAlgebra<T>): T {
  return new Parser(text, key, algebra).parse();
}
