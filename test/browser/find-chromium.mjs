import fs from 'node:fs';
import path from 'node:path';

/** The program that CHROMIUM names, or else `chromium` on PATH. */
export function findChromium() {
  const places = (process.env.PATH ?? '').split(path.delimiter).map((folder) => path.join(folder, 'chromium'));
  return process.env.CHROMIUM ?? places.find((place) => fs.existsSync(place));
}
