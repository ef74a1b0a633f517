// Cuts DejaVu Sans down to the signs that labels need, for PNG pictures. The whole family is 12 MB.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';

export const FONT = createRequire(import.meta.url).resolve('dejavu-fonts-ttf/ttf/DejaVuSans.ttf');

/** Beside the module that draws, both in the sources and in the bundle. */
const FOLDERS = ['packages/node/src/generated', 'dist/generated'];

/** The first and last code point of each run of Unicode's blocks that is kept. */
const RANGES = [
  [0x20, 0x52f], // Latin with the micro sign, modifier letters, accents, Greek, Cyrillic
  [0x1d2c, 0x1dbf], // raised and lowered letters
  [0x1e00, 0x1eff], // more Latin, as for Vietnamese
  [0x2000, 0x22ff], // punctuation, superscripts and subscripts, letter-like signs, fractions, arrows, operators
  [0x25a0, 0x25ff], // geometric shapes
  [0x2605, 0x2606], // stars
  [0x27e8, 0x27e9], // angle brackets
  [0xfffd, 0xfffd], // the replacement character
];

export async function buildFont() {
  const { default: subsetFont } = await import('subset-font');
  const signs = RANGES.flatMap(([first, last]) => Array.from({ length: last - first + 1 }, (_, i) => first + i));
  const font = await subsetFont(fs.readFileSync(FONT), String.fromCodePoint(...signs), { targetFormat: 'sfnt' });
  for (const folder of FOLDERS) {
    const file = path.join(folder, path.basename(FONT));
    fs.mkdirSync(folder, { recursive: true });
    fs.writeFileSync(`${file}.${process.pid}`, font);
    fs.renameSync(`${file}.${process.pid}`, file);
  }
}
