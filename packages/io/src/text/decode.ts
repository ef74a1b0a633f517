// The one place where bytes become text.

const SAMPLE_BYTES = 4096;

type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'utf-32le' | 'utf-32be';

/** From the byte-order mark, or else from where the zero bytes of ASCII characters fall. */
function encodingOf(bytes: Uint8Array): Encoding {
  const [a, b, c, d] = bytes;
  if (a === 0xff && b === 0xfe) return c === 0 && d === 0 ? 'utf-32le' : 'utf-16le';
  if (a === 0xfe && b === 0xff) return 'utf-16be';
  if (a === 0 && b === 0 && c === 0xfe && d === 0xff) return 'utf-32be';
  const length = Math.min(bytes.length, SAMPLE_BYTES);
  const zeros = [0, 0];
  for (let i = 0; i < length; i++) if (bytes[i] === 0) zeros[i % 2]++;
  if (zeros[1] > length / 4 && zeros[0] < length / 16) return 'utf-16le';
  if (zeros[0] > length / 4 && zeros[1] < length / 16) return 'utf-16be';
  return 'utf-8';
}

function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const pieces = [];
  for (let from = 4; from + 4 <= bytes.length; from += SAMPLE_BYTES) {
    const length = Math.min(SAMPLE_BYTES, bytes.length - from) >> 2;
    const codes = Array.from({ length }, (_, i) => view.getUint32(from + 4 * i, littleEndian));
    pieces.push(String.fromCodePoint(...codes.map((code) => (code > 0x10ffff ? 0xfffd : code))));
  }
  return pieces.join('');
}

/** The text in an encoding where ASCII is one byte, without a byte-order mark or a DOS end-of-file mark. */
export function narrowed(content: Uint8Array): Uint8Array {
  const encoding = encodingOf(content);
  let bytes = content;
  if (encoding.startsWith('utf-32')) bytes = new TextEncoder().encode(decodeUtf32(content, encoding === 'utf-32le'));
  else if (encoding !== 'utf-8') bytes = new TextEncoder().encode(new TextDecoder(encoding).decode(content));
  const marked = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  return bytes.subarray(marked ? 3 : 0, bytes.at(-1) === 0x1a ? -1 : undefined);
}

const UTF8 = new TextDecoder('utf-8', { fatal: true });

/** What is not UTF-8 is taken as Windows-1252: numbers and keys are the same in every code page. */
export function decodeNarrow(bytes: Uint8Array): string {
  try {
    return UTF8.decode(bytes).replaceAll('\ufeff', '');
  } catch {
    // Node 20 decodes this code page as Latin-1, which leaves out the dashes and quotes.
    const punctuation = '\u2018\u2019\u201c\u201d\u2022\u2013\u2014';
    const text = new TextDecoder('windows-1252').decode(bytes);
    return text.replace(/[\u0091-\u0097]/g, (character) => punctuation[character.charCodeAt(0) - 0x91]);
  }
}

/** The text with `\n` line ends, and without byte-order marks or a DOS end-of-file mark. */
export function decodeText(content: Uint8Array | string): string {
  const text = decodeNarrow(narrowed(typeof content === 'string' ? new TextEncoder().encode(content) : content));
  return text.replace(/\r+\n|\r+/g, (ends) => (ends.endsWith('\n') ? '\n' : '\n'.repeat(ends.length)));
}

/** Whether the bytes begin as text does: no control characters, and a fair share of ASCII. */
export function looksLikeText(bytes: Uint8Array): boolean {
  const text = decodeText(bytes.subarray(0, SAMPLE_BYTES));
  let [ascii, separators] = [0, 0];
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code < 9 || (code > 13 && code < 32)) return false;
    if (code < 127) ascii++;
    if (code <= 32 || code === 44 || code === 59 || code === 124) separators++;
  }
  return ascii >= 0.3 * text.length && (separators > 0 || ascii === text.length);
}
