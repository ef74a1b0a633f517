// What the name of a column stands for. A name is matched whole, in any case and spacing, and with or without a unit.

/** Words in lower case and without accents. `SoundVelocity`, `sound_velocity` and `Sound velocity` have the same. */
export const wordsOf = (name: string): string[] =>
  name
    .slice(0, 200)
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/(?<=\p{Ll})(?=\p{Lu})/gu, ' ')
    .toLowerCase()
    .match(/[\p{L}\d]+/gu) ?? [];

/** The name without what follows it in brackets, and that. */
export function splitUnit(name: string): [name: string, unit: string] {
  const at = name.search(/(?<=\S\s?)[([{]/);
  return at < 0 ? [name, ''] : [name.slice(0, at), name.slice(at)];
}

// Units, as they read without their punctuation: m/s is ms.
const LENGTH = 'kilomet(?:er|re)s?|met(?:er|re)s?|km|cm|mm|m|feet|ft';
const SPEED = `(?:${LENGTH})(?:per|p)?(?:seconds?|sec|s|us)1?|fps`;
const DENSITY = '(?:kg|g)(?:per)?(?:m3|cm3|cc)';
const TIME = '(?:milli|micro|nano)?seconds?|[mun\u03bc]?s(?:ec)?';

const SPEED_NOTES = 'mean|average|avg|measured|calculated|corrected|(?:in)?(?:sea)?water|interval';
const SOURCE = 'source|src|shot|sou|tx|s';
const RECEIVER = 'receiver|recv?|rcvr?|station|sta|stn|sensor|geophone|hydrophone|group|rx|g|r';
const PLACE_NOTES = 'coord(?:inate)?|pos(?:ition)?|loc(?:ation|al)?|utm|grid';

interface Naming {
  /** Alternatives, from the surest to the least sure. */
  readonly names: readonly string[];
  readonly unit?: string;
  /** Words that may stand before or after the name. */
  readonly notes?: string;
}

const place = (...names: string[]): Naming => ({ names, unit: LENGTH, notes: `${SOURCE}|${RECEIVER}|${PLACE_NOTES}` });

/** The last alternative of `speed` is a bare letter, which may stand for much else. */
const NAMINGS = {
  speed: {
    names: [
      'sound(?:speed|velocity|vel)|(?:speed|velocity)ofsound|s(?:nd)?(?:vel|spd|speed)|sv(?:cm|dm|wm)?|ss[pv]|sos|celerity|' +
        'celerite|vitesseduson|schallgeschwindigkeit|velocidaddelsonido|' +
        'vp|cp|(?:p|pwave|compressional)(?:speed|velocity|vel)|(?:speed|velocity|vel)p',
      '(?:wave)?(?:speed|velocity)|velo?|ss|vint|vitesse|geschwindigkeit|velocidad',
      '[cv]0?',
    ],
    unit: SPEED,
    notes: SPEED_NOTES,
  },
  vs: { names: ['vs|cs|(?:swave|shear|shearwave)(?:speed|velocity|vel)'], unit: SPEED, notes: SPEED_NOTES },
  density: {
    names: ['density|dens?|rhob?|\u03c1|dichte|densite|densidad'],
    unit: DENSITY,
    notes: `${SPEED_NOTES}|bulk`,
  },
  x: place('x0?|easting|east', 'range|offset|distance|[er]', 'longitude|long?'),
  y: place('y0?|northing|north', 'n', 'latitude|lat'),
  depth: place('z0?|depth|dept?|dep[sf]m|deph|tvd|tiefe|profondeur|profundidad'),
  elevation: place('elevation|elev?|height|altitude|alt'),
  pressure: { names: ['pressure|press?|pr[ds]m|dbar'], unit: 'db(?:ar)?' },
  time: { names: ['time|zeit|temps|tiempo', 't|seconds?|m?sec'], unit: TIME },
  amplitude: { names: ['amplitude|ampl?|wavelet|signal|signature|stf|values?|w'] },
  label: {
    names: [
      `(?:${RECEIVER}|${SOURCE}|point|element|channel|trace|sample)?(?:id|no|nr|num|number|name|label|code)|index|idx|station|receiver|channel|shot|source|element|sample|scan|unnamed0`,
    ],
  },
} satisfies Record<string, Naming>;

export type Quantity = keyof typeof NAMINGS;

/** Words that mark a column as something that no problem reads, wherever they stand in its name. */
const UNREAD =
  /^(?:temp|temperat\p{L}*|theta|sal|psal|salinit\p{L}*|psu|cond|conductivity|oxygen|turbidity|date|err|error|std|uncertainty|flag|qc|gain|wind|current|direction)$/u;

const PATTERNS = new Map(
  Object.entries<Naming>(NAMINGS).map(([quantity, { names, unit = '', notes = '' }]) => [
    quantity,
    names.map((name) => new RegExp(`^(${notes})??(?:${name})(${notes})??(?:(?:in)?(${unit}))?$`)),
  ]),
);

export interface Match {
  /** 0 for the surest names. */
  readonly rank: number;
  readonly owner?: 'source' | 'receiver';
  /** Without punctuation, and only if it is a unit of this quantity. */
  readonly unit?: string;
}

const [IS_SOURCE, IS_RECEIVER] = [SOURCE, RECEIVER].map((names) => new RegExp(`^(?:${names})$`));

export function matchName(name: string, quantity: Quantity): Match | undefined {
  const [base, bracketed] = splitUnit(name).map((part) => wordsOf(part).join(''));
  for (const [rank, pattern] of PATTERNS.get(quantity)!.entries()) {
    const stated = pattern.exec(base + bracketed);
    const found = stated ?? pattern.exec(base);
    // A letter is what its unit says: C (mS/cm) is no speed, but c(z) is.
    if (!found || (!stated && base.length === 1 && rank > 0 && !/^[xz]$/.test(bracketed))) continue;
    const notes = [found[1] ?? '', found[2] ?? ''];
    const owner = notes.some((note) => IS_SOURCE.test(note))
      ? 'source'
      : notes.some((note) => IS_RECEIVER.test(note))
        ? 'receiver'
        : undefined;
    return { rank, owner, unit: found[3] || undefined };
  }
  return undefined;
}

const HINTED = ['x', 'y', 'depth', 'elevation', 'speed'] as const;
const QUANTITIES = Object.keys(NAMINGS) as Quantity[];

export const quantitiesOf = (name: string): Quantity[] => QUANTITIES.filter((quantity) => matchName(name, quantity));

/** Whether the name is that of a temperature, an error or the like. */
export const isUnread = (name: string): boolean =>
  wordsOf(splitUnit(name)[0]).some((word) => UNREAD.test(word)) || /°\s?[CF]|deg_?C/i.test(name);

/** What the single words of a name stand for. This never picks a column, but it may cast doubt on one. */
export const hintsIn = (name: string): Quantity[] =>
  wordsOf(splitUnit(name)[0]).flatMap((word) =>
    HINTED.filter(
      (quantity) => matchName(word, quantity)?.rank === 0 || (word.length > 2 && matchName(word, quantity)),
    ),
  );

/** How many of the names are known here, if only in part. With none, they may as well be the words of a title. */
export const knownNames = (names: readonly string[]): number =>
  names.filter((name) => name !== '' && (isUnread(name) || quantitiesOf(name).length + hintsIn(name).length > 0))
    .length;

export const wholeNames = (names: readonly string[]): number =>
  names.filter((name) => quantitiesOf(name).length > 0).length;
