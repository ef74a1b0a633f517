// Writes the manual's reference of the API from API Extractor's model, in which each entry point is a namespace.

/** What each entry point is for, in the order of the page. */
const ENTRY_POINTS = {
  frozenwave: 'The solver with all built-in parts, and what a plugin needs. It also exports all of `frozenwave/core`.',
  'frozenwave/core': 'The solver and its interfaces, with no plugin.',
  'frozenwave/node': 'Problem files, result folders, threads, PNG files and movies, in Node.',
  'frozenwave/browser': 'A solver in a Web Worker.',
  'frozenwave/plot': 'Figures, as SVG.',
  'frozenwave/study': 'Comparisons and convergence studies.',
  'frozenwave/io': 'Readers and writers that work on bytes.',
  'frozenwave/testing': 'Checks for plugins.',
  'frozenwave/equations': 'The built-in equations, and builders of new ones.',
  'frozenwave/media': 'The built-in media, initial data and wavelets.',
  'frozenwave/integrators': 'The built-in integrators, and a builder of new ones.',
  'frozenwave/fga': 'The frozen Gaussian approximation.',
  'frozenwave/gbm': 'Gaussian beams.',
  'frozenwave/fd': 'Finite differences.',
  'frozenwave/spectral': 'The spectral solver.',
};
const KINDS = { Function: 'function', Class: 'class', Variable: 'const', Interface: 'interface', TypeAlias: 'type' };

const INTRODUCTION = `# API reference

Every export of the package, by entry point. [Embedding](embedding.md) and [Extending](extending.md) show them in use.
Start from [solve](#function-solve), which takes a [ProblemInput](#interface-probleminput) and gives a
[Result](#interface-result). \`readonly\` is left out of the declarations here.

<!-- Generated from the source by \`npm run api\`. Edit the comments there, not this page. -->`;

const titleOf = ({ kind, name }) => `${KINDS[kind]} ${name}`;
const linkTo = (item) => `[${item.name}](#${titleOf(item).toLowerCase().replace(' ', '-')})`;
const isType = ({ kind }) => kind === 'Interface' || kind === 'TypeAlias';
const oneLine = (text) => text.replaceAll(/\s+/g, ' ').trim();

function commentOf({ docComment = '' }) {
  const text = oneLine(docComment.replaceAll(/^\s*\/?\*+\/?/gm, ''));
  if (text.startsWith('Constructs a new instance')) return '';
  return text.replaceAll(/`[^`]*`|[<*]/g, (match) => (match.length > 1 ? match : `\\${match}`));
}

function declarationOf({ excerptTokens }) {
  const source = excerptTokens.map(({ text }) => text).join('');
  const bare = source.replaceAll(/\/\*[\s\S]*?\*\/|\b(export|declare|readonly) |import\("[^"]*"\)\./g, '');
  const code = oneLine(bare).replace(/;$/, '');
  return code.includes('`') ? `\`\` ${code} \`\`` : `\`${code}\``;
}

/** Links to the other exports that a declaration or its members name. */
function relatedTo(item, items) {
  const named = [item, ...(item.members ?? [])]
    .flatMap(({ excerptTokens }) => excerptTokens)
    .flatMap(({ canonicalReference = '' }) => /^frozenwave!.*?(\w+):\w+$/.exec(canonicalReference)?.[1] ?? []);
  return items.filter((other) => other !== item && named.includes(other.name)).map(linkTo);
}

function entryOf(item, items) {
  const declaration = declarationOf(item);
  const members = (item.members ?? []).map((member) => `- ${declarationOf(member)} ${commentOf(member)}`.trim());
  const related = relatedTo(item, items);
  return [
    `### ${titleOf(item)}`,
    declaration === `\`${titleOf(item)}\`` ? '' : declaration,
    commentOf(item),
    members.join('\n'),
    related.length > 0 ? `See ${related.join(', ')}.` : '',
  ];
}

/** The exports of each entry point. Node's version of the main one has the same names. */
function exportsOf(model) {
  const namespaces = model.members[0].members.filter(
    ({ kind, name }) => kind === 'Namespace' && name.startsWith('frozenwave') && !name.endsWith('_inNode'),
  );
  const found = new Map(namespaces.map(({ name, members }) => [name.replaceAll('_', '/'), members]));
  for (const name of found.keys())
    if (!(name in ENTRY_POINTS)) throw new Error(`Describe ${name} in ENTRY_POINTS, in scripts/api/reference.mjs.`);
  return new Map(Object.keys(ENTRY_POINTS).map((name) => [name, found.get(name)]));
}

export function referencePage(model) {
  const exported = exportsOf(model);
  const inCore = new Set(exported.get('frozenwave/core').map(titleOf));
  const index = [...exported].flatMap(([name, members]) => {
    const own = members.filter((item) => name !== 'frozenwave' || !inCore.has(titleOf(item)));
    const list = (label, some) => (some.length > 0 ? `${label}: ${some.map(linkTo).join(', ')}.` : '');
    const values = own.filter((item) => !isType(item));
    return [`### ${name}`, ENTRY_POINTS[name], list('Values', values), list('Types', own.filter(isType))];
  });
  const byTitle = new Map([...exported.values()].flat().map((item) => [titleOf(item), item]));
  const items = [...byTitle.values()].toSorted((a, b) => a.name.localeCompare(b.name, 'en'));
  const entries = (some) => some.flatMap((item) => entryOf(item, items));
  const blocks = [
    INTRODUCTION,
    '## Entry points',
    ...index,
    '## Functions, classes and constants',
    ...entries(items.filter((item) => !isType(item))),
    '## Types',
    ...entries(items.filter(isType)),
  ];
  return `${blocks.filter(Boolean).join('\n\n')}\n`;
}
