// Which columns of a table are a profile's depths and values.
import { columnsNamed, isOther, type NamedColumn, spareColumns, tellGuess } from '../text/columns.js';
import { matchName, type Quantity, splitUnit, wordsOf } from '../text/names.js';
import type { Table } from '../text/table.js';
import type { DataFile } from './data-file.js';

const QUANTITIES = new Map<string, Quantity>([
  ['speed', 'speed'],
  ['vp', 'speed'],
  ['vs', 'vs'],
  ['density', 'density'],
]);
/** A name for the speed that is short of the surest stands for something else beside these columns. */
const RIVALS: readonly [name: RegExp, rival: RegExp][] = [
  [/^C$/, /^(?:t|temp\w*)$/i], // conductivity
  [/^v$/i, /^u$/i], // a current
  [/^[cv]$/i, /speed|vel/i],
  [/^(?:[cv]|speed|vel\w*)$/i, /sound/i],
  [/^(?:speed|vel\w*)$/i, /^(?:dir|direction|heading)$/i],
];
const REMEDY = 'Choose two with `depthColumn` and `valueColumn`, by name or by number from 1.';

export interface ProfileColumns {
  readonly depth: number;
  readonly value: number;
  /** Whether the header or the options say that these are depths. */
  readonly sure: boolean;
}

/** The columns with the name of the coefficient, or with one of its usual names. */
function valueColumns(table: Table, coefficient: string): number[] {
  const bases = table.names.map((name) => splitUnit(name)[0].trim());
  const quantity = QUANTITIES.get(coefficient);
  if (!quantity)
    return bases.flatMap((name, column) => (wordsOf(name).join('') === wordsOf(coefficient).join('') ? [column] : []));
  const hasRival = ({ column, unit }: NamedColumn): boolean =>
    RIVALS.some(
      ([name, rival]) =>
        name.test(bases[column]) && !(unit && /^C$/.test(bases[column])) && bases.some((other) => rival.test(other)),
    );
  return columnsNamed(table, quantity).flatMap((match) => (hasRival(match) ? [] : [match.column]));
}

/** Nothing is converted, so depths in feet beside speeds in m/s need a scale. */
function checkUnits({ names }: Table, depth: number, value: number, file: DataFile): void {
  const lengthIn = (unit = ''): string | undefined => /^(?:k|cm|mm|f|m)/.exec(unit)?.[0];
  const [ofDepth, ofSpeed] = [
    matchName(names[depth] ?? '', 'depth'),
    matchName(names[value] ?? '', 'speed') ?? matchName(names[value] ?? '', 'vs'),
  ].map((match) => lengthIn(match?.unit));
  const { scale, depthScale } = file.options;
  if (ofDepth && ofSpeed && ofDepth !== ofSpeed && scale === undefined && depthScale === undefined)
    file.warn(
      'units',
      `has "${names[depth]}" and "${names[value]}", whose units of length differ, and nothing is converted. Set \`depthScale\` or \`scale\`.`,
    );
}

/** Rows of x, z and a value would be averaged across, or read as jumps. */
function checkOnePlace(table: Table, depth: number, file: DataFile): void {
  const moving = [...columnsNamed(table, 'x'), ...columnsNamed(table, 'y')].find(
    ({ column, rank }) => column !== depth && rank < 2 && table.numeric.includes(column) && table.varies(column),
  );
  if (moving && 2 * new Set(table.column(depth)).size <= table.height)
    file.fail(
      `has ${table.describe()}, and the same depths at several places. For a grid, give \`valueColumn\`, \`shape\` and \`spacing\`; ` +
        'to read it as one profile, set `depthColumn`.',
    );
}

/** The columns, counted from 0, where the options leave them to the header or to their order. */
export function profileColumns(table: Table, file: DataFile): ProfileColumns {
  const { depthColumn, valueColumn } = file.options;
  const coefficient = file.key.slice(file.key.lastIndexOf('.') + 1);
  const refuse = (role: string): never =>
    file.fail(`has ${table.describe()}, and it is unclear which is ${role}. ${REMEDY}`);
  const only = (columns: number[], role: string): number | undefined =>
    columns.length > 1 ? refuse(role) : columns[0];
  const named = (quantity: Quantity, taken?: number): number | undefined =>
    only(
      columnsNamed(table, quantity).flatMap(({ column }) => (column === taken ? [] : [column])),
      'the depth',
    );

  let depth = depthColumn === undefined ? undefined : table.choose(depthColumn, 'depthColumn');
  let value =
    valueColumn === undefined
      ? only(
          valueColumns(table, coefficient).filter((column) => column !== depth),
          `the ${coefficient}`,
        )
      : table.choose(valueColumn, 'valueColumn');
  depth ??= named('depth', value);
  const sure = depth !== undefined;
  if (depth === undefined) {
    const spare = spareColumns(table, [value]);
    // In one dimension the coordinate is x. With no names, the depths come first.
    const along = named('x', value);
    const [first] = spare;
    const open = spare.length === (value === undefined ? 2 : 1) || table.names.length === 0;
    depth =
      along ??
      (open && first !== undefined && !isOther(table, first, ['depth', 'x', 'y', 'elevation', 'pressure'])
        ? first
        : refuse('the depth'));
    if (along === undefined && file.options.depthScale === undefined)
      tellGuess(
        table,
        depth,
        'the depth',
        'If that is right, set `depthColumn`; for elevations, also `depthScale: -1`.',
        file,
      );
  }
  if (value === undefined) {
    const spare = spareColumns(table, [depth]);
    // The scalar equations serve for shear waves too, and a coefficient with no usual names may be called V.
    const own = QUANTITIES.get(coefficient);
    const allowed: Quantity[] = !own ? [...QUANTITIES.values()] : coefficient === 'speed' ? [own, 'vs'] : [own];
    const fits = spare.length === 1 && !isOther(table, spare[0], ['amplitude', ...allowed]);
    value = fits ? spare[0] : refuse(`the ${coefficient}`);
    if (!/^values?$/i.test(table.names[value] ?? '') && own)
      tellGuess(table, value, `the ${coefficient}`, 'If that is right, set `valueColumn`.', file);
  }
  if (valueColumn === undefined && table.names[value] === 'C')
    tellGuess(table, value, `the ${coefficient}`, 'If that is no temperature, set `valueColumn`.', file);
  if (value === depth) refuse('the depth');
  if (depthColumn === undefined) checkOnePlace(table, depth, file);
  checkUnits(table, depth, value, file);
  return { depth, value, sure };
}
