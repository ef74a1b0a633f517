// YAML, and so JSON, to plain data within limits. Every error gives the line and the column.
import { InputError, LimitError, LIMITS } from '@frozenwave/core';
import {
  type CST,
  Composer,
  isAlias,
  isMap,
  isScalar,
  isSeq,
  Lexer,
  type ParsedNode,
  Parser,
  type Tags,
  type YAMLError,
} from 'yaml';

/** With aliases written out, a file may hold this many values: more than fit in the largest file without them. */
const MOST_VALUES = LIMITS.problemFileBytes;

/** A value, with the number of values in it and the levels below it. */
interface Built {
  readonly value: unknown;
  readonly size: number;
  readonly depth: number;
}

const STANDARD = 'tag:yaml.org,2002:';
/** Lists of one-key mappings that stand for a mapping. */
const PAIR_LISTS = [`${STANDARD}omap`, `${STANDARD}pairs`];

/** The tags that formatters and PyYAML write, beyond the core schema's. Each leaves plain data; any other is refused. */
const TAGS: Tags = [
  { tag: `${STANDARD}merge`, resolve: (text: string) => text },
  { tag: `${STANDARD}float`, default: true, test: /^[-+]?\d+$/, resolve: (text: string) => Number(text) },
  ...[...PAIR_LISTS, `${STANDARD}python/tuple`].map((tag) => ({ tag, collection: 'seq' as const })),
];

const REMEDIES: Partial<Record<YAMLError['code'], string>> = {
  TAG_RESOLVE_FAILED: 'Remove the tag, and give a plain value.',
  TAB_AS_INDENT: 'Indent with spaces.',
  BAD_INDENT: 'Check the indentation, and that each bracket is closed.',
  BLOCK_AS_IMPLICIT_KEY: 'Check the indentation, and put quotes around text that holds ": ".',
  MULTILINE_IMPLICIT_KEY: 'Write each entry as `key: value`, with a space after the colon.',
};

/** Undoes what editors and web pages do to a file, where that has only one reading. */
function tidy(text: string): string {
  let spaced = text.replace(/[\u00a0\u2007\u2009\u202f]/g, ' ').replace(/[\u200b\u2060]/g, '');
  if (spaced.trimStart().startsWith('```')) spaced = spaced.replace(/^```\w* *$/gm, '');
  // JSON with comments, as editors allow it.
  if (/^(\{|\/\/)/.test(spaced.trimStart()))
    spaced = spaced.replace(/"(?:[^"\\\n]|\\.){0,10000}"?|(?<![\w:.])\/\/.*/g, (part) => (part[0] === '"' ? part : ''));
  // Indentation with tabs alone is clear. A mixture is not, and the parser refuses it.
  return /^ +[^\s#]/m.test(spaced) ? spaced : spaced.replace(/^\t+/gm, (tabs) => '  '.repeat(tabs.length));
}

class YamlReader {
  private readonly anchors = new Map<string, Built>();
  private aliases = 0;

  constructor(
    private readonly text: string,
    private readonly name: string,
  ) {}

  read(): unknown {
    // The library's own check of keys takes quadratic time.
    const documents = new Composer({
      uniqueKeys: false,
      schema: 'core',
      resolveKnownTags: false,
      customTags: TAGS,
    }).compose(this.tokens());
    let root: ParsedNode | null = null;
    for (const { errors, warnings, contents } of documents) {
      const fault = errors[0] ?? warnings.find((warning) => warning.code === 'TAG_RESOLVE_FAILED');
      if (fault)
        this.fail(
          fault.pos[0],
          `${fault.message.slice(0, 200)}. ${REMEDIES[fault.code] ?? 'Correct the syntax there.'}`,
        );
      if (!contents || (isScalar(contents) && contents.value === null)) continue;
      if (root) this.fail(contents.range[0], 'a second document starts here. Keep one problem in a file.');
      root = contents;
    }
    return this.build(root).value;
  }

  /** Checks the limits as it goes, so that nothing past them is parsed. */
  private *tokens(): Generator<CST.Token> {
    const parser = new Parser();
    for (const lexeme of new Lexer().lex(this.text)) {
      for (const token of parser.next(lexeme)) {
        if (token.type === 'error')
          this.fail(token.offset, `${token.message.slice(0, 200)}. Correct the syntax there.`);
        yield token;
      }
      if (parser.stack.length > LIMITS.yamlNesting + 2) this.tooDeep(parser.offset);
      if (lexeme[0] === '*' && ++this.aliases > LIMITS.yamlAliases)
        this.fail(
          parser.offset,
          `more than ${LIMITS.yamlAliases} aliases, which is the limit. Write the values out.`,
          LimitError,
        );
    }
    yield* parser.end();
  }

  private build(node: ParsedNode | null): Built {
    if (node === null) return { value: null, size: 1, depth: 0 };
    const at = node.range[0];
    if (isAlias(node))
      return (
        this.anchors.get(node.source) ??
        this.fail(at, `no complete value is called &${node.source} above here. Define it first.`)
      );
    const built = isScalar(node) ? { value: node.value, size: 1, depth: 0 } : this.collection(node);
    if (built.depth > LIMITS.yamlNesting) this.tooDeep(at);
    if (built.size > MOST_VALUES)
      this.fail(
        at,
        `its aliases expand to more than ${MOST_VALUES} values, which is the limit. Use fewer.`,
        LimitError,
      );
    if (node.anchor) this.anchors.set(node.anchor, built);
    return built;
  }

  private collection(node: ParsedNode): Built {
    let [size, depth] = [1, 1];
    const child = (item: ParsedNode | null): unknown => {
      const built = this.build(item);
      size += built.size;
      depth = Math.max(depth, built.depth + 1);
      return built.value;
    };
    const value =
      isSeq(node) && !PAIR_LISTS.includes(node.tag ?? '') ? node.items.map(child) : this.mapping(node, child);
    return { value, size, depth };
  }

  private mapping(node: ParsedNode, child: (item: ParsedNode | null) => unknown): Record<string, unknown> {
    const own = new Map<string, unknown>();
    const pairs = (isSeq(node) ? node.items : [node]).flatMap((part) =>
      isMap(part)
        ? part.items
        : this.fail(part.range[0], 'each item of an ordered mapping must be `key: value`. Correct it.'),
    );
    for (const { key, value } of pairs) {
      const at = key?.range[0] ?? node.range[0];
      if (!isScalar(key)) this.fail(at, 'a key must be plain text. Correct it.');
      const name = String(key.value);
      if (name === '__proto__') this.fail(at, '`__proto__` cannot be a key. Remove it.');
      if (own.has(name)) this.fail(at, `the key "${name}" is given twice. Keep one.`);
      if (value === null && isMap(node) && node.flow) this.fail(at, missingValue(name));
      own.set(name, child(value));
    }
    const merged = own.has('<<') ? [own.get('<<')].flat().reverse() : [];
    if (merged.some((part) => typeof part !== 'object' || part === null || Array.isArray(part)))
      this.fail(node.range[0], '`<<` merges mappings only. Give it an alias of one.');
    own.delete('<<');
    return Object.assign({}, ...merged, Object.fromEntries(own)) as Record<string, unknown>;
  }

  private tooDeep(offset: number): never {
    this.fail(offset, `nesting past the limit of ${LIMITS.yamlNesting} levels. Check the brackets.`, LimitError);
  }

  private fail(offset: number, detail: string, Kind = InputError): never {
    const before = this.text.slice(0, offset);
    const line = before.length - before.replaceAll('\n', '').length + 1;
    throw new Kind(this.name, `line ${line}, column ${offset - before.lastIndexOf('\n')}: ${detail}`);
  }
}

/** Inside braces, a stray comma or a colon with no space after it leaves a key with no value. */
function missingValue(name: string): string {
  const remedy = name.includes(':')
    ? 'Put a space after the colon.'
    : 'Inside braces a comma ends a value: write decimals with a point, and put quotes around a formula that has commas.';
  return `"${name.slice(0, 60)}" stands where \`key: value\` is expected. ${remedy}`;
}

export function parseYaml(text: string, name: string): unknown {
  return new YamlReader(tidy(text), name).read();
}
