// npm run gallery [-- NAME...]: runs the commands of the gallery and the tutorial, and draws their pictures again.
// NAME is a section of the gallery, or `tutorial`.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { prepare, ROOT } from './workspace/prepare.mjs';

prepare();
const { decode, encode } = await import('fast-png');
const { default: gifenc } = await import('gifenc');

const SIZE = ['--size', '900', '--dpi', '100'];
/** The medium's shades are finer than the quantiser's bins, so they get entries of their own. */
const GREYS = Array.from({ length: 48 }, (_, index) => Array(3).fill(255 - 2 * index));

/** The same picture in 256 colours, for a smaller file. */
function withPalette(png) {
  const { width, height, data: rgba } = decode(png);
  const palette = [...GREYS, ...gifenc.quantize(rgba, 256 - GREYS.length)];
  const data = Uint8Array.from({ length: width * height }, (_, pixel) =>
    gifenc.nearestColorIndex(palette, rgba.subarray(4 * pixel, 4 * pixel + 3)),
  );
  return encode({ width, height, data, channels: 1, palette }, { zlib: { level: 9 } });
}

/** The words of a command line, in which single quotes keep words together. */
const wordsOf = (line) => [...line.matchAll(/'([^']*)'|\S+/g)].map(([word, quoted]) => quoted ?? word);

/** Runs the section's command. Its picture images/PAGE/NAME-KIND.png is the file KIND.png that the command writes. */
function draw(page, section, folder) {
  const pictures = [...section.matchAll(new RegExp(String.raw`images/${page}/[\w-]+-(\w+\.png)`, 'g'))];
  if (pictures.length === 0) return;
  for (const [, name, text] of section.matchAll(/^```\w+ file=(\S+)\n([\s\S]*?)^```/gm))
    fs.writeFileSync(path.join(folder, name), text);
  const [command, line] = /^frozenwave (.*)/m.exec(section);
  const words = [...wordsOf(line), '--out', 'pictures', ...(line.startsWith('run') ? ['--quiet', ...SIZE] : [])];
  console.log(command);
  execFileSync(process.execPath, [path.join(ROOT, 'dist/frozenwave.cjs'), ...words], { cwd: folder, stdio: 'inherit' });
  for (const [target, name] of pictures) {
    const png = fs.readFileSync(path.join(folder, 'pictures', name));
    fs.writeFileSync(path.join(ROOT, 'docs', target), withPalette(png));
  }
}

const sectionsOf = (page) => fs.readFileSync(path.join(ROOT, `docs/${page}.md`), 'utf8').split(/^###? /m);
const sections = [
  ...sectionsOf('gallery').map((text) => ({ page: 'gallery', name: text.split(/\s/)[0], text })),
  ...sectionsOf('tutorial').map((text) => ({ page: 'tutorial', name: 'tutorial', text })),
];
const wanted = process.argv.slice(2);
const unknown = wanted.find((word) => !sections.some(({ name }) => name === word));
if (unknown) throw new Error(`The gallery has no section "${unknown}".`);

// Inside the repository, a plugin can import `frozenwave`.
const folder = path.join(ROOT, 'out/gallery');
fs.cpSync(path.join(ROOT, 'examples'), path.join(folder, 'examples'), {
  recursive: true,
  filter: (source) => path.basename(source) !== 'vite-app',
});
try {
  for (const { page, name, text } of sections)
    if (wanted.length === 0 || wanted.includes(name)) draw(page, text, folder);
} finally {
  fs.rmSync(folder, { recursive: true });
}
