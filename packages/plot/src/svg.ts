export const FONT_SIZE = 12;
export const CSS_DPI = 96;
/** Frames lie on even CSS pixels, so a PNG of this resolution copies images as they are. */
export const DEFAULT_DPI = 144;
export const INK = '#222';

/** A piece of a picture, with its top left corner at the origin. */
export interface Drawing {
  readonly width: number;
  readonly height: number;
  readonly svg: string;
}

type Attributes = Readonly<Record<string, string | number | undefined>>;

/** Text stays text: markup is escaped, and characters that XML forbids are replaced. */
function escapeXml(content: string): string {
  return content.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, ' ').replace(/[<>&"']/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

export const rounded = (value: number): number => Math.round(value * 100) / 100;

export const evenPixels = (value: number): number => 2 * Math.round(value / 2);

/** `children` is markup, from `element` or `text`. */
export function element(name: string, attributes: Attributes, children = ''): string {
  const written = Object.entries(attributes)
    .filter((entry): entry is [string, string | number] => entry[1] !== undefined)
    .map(([key, value]) => ` ${key}="${typeof value === 'number' ? rounded(value) : escapeXml(value)}"`);
  return `<${name}${written.join('')}${children === '' ? '/>' : `>${children}</${name}>`}`;
}

export function text(content: string, x: number, y: number, attributes: Attributes = {}): string {
  return content === '' ? '' : element('text', { x, y, 'text-anchor': 'middle', ...attributes }, escapeXml(content));
}

/** Text that reads upward, centred on the point, and shrunk to fit `room`. A letter or two stay level: a turned u reads as an n. */
export function uprightText(content: string, x: number, y: number, room: number): string {
  if (content.length <= 3) return text(content, x - 4, y + 4);
  const transform = `translate(${rounded(x)} ${rounded(y)}) rotate(-90)`;
  const tooLong = textWidth(content) > room;
  return text(content, 0, 0, { transform, 'font-size': tooLong ? (FONT_SIZE * room) / textWidth(content) : undefined });
}

/** Moves by whole, even pixels, so that images stay on the pixels of a PNG. */
export function moved(x: number, y: number, children: string): string {
  return element('g', { transform: `translate(${evenPixels(x)} ${evenPixels(y)})` }, children);
}

/** An upper estimate for DejaVu Sans, which is wider than the fonts that stand in for it. */
export function textWidth(content: string, size = FONT_SIZE): number {
  return 0.62 * size * content.length;
}
