import fs from 'node:fs';
import path from 'node:path';

/** A package's licence file, or else the licence section of its README. */
function licenceOf(folder) {
  const files = fs.readdirSync(folder);
  const read = (file) => fs.readFileSync(path.join(folder, file), 'utf8');
  const own = files.filter((file) => /^(licen[cs]e|copying|notice|copyrightnotice)/i.test(file));
  if (own.length > 0) return own.map(read).join('\n');
  const readme = files.find((file) => /^readme/i.test(file));
  const section = readme && /^#+ *licen[cs]e\s*$([\s\S]*)/im.exec(read(readme));
  if (!section) throw new Error(`${folder} has no licence text, so it cannot be bundled. Keep it external.`);
  return section[1];
}

/** The licences of the libraries that these modules belong to. */
export function licenceNotices(moduleIds) {
  const folders = moduleIds.map((id) => /^.*node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/.exec(id)?.[0]);
  const own = (folder) => process.cwd().startsWith(folder);
  const notices = [...new Set(folders.filter((folder) => folder && !own(folder)))].map((folder) => {
    const { name, version, license } = JSON.parse(fs.readFileSync(path.join(folder, 'package.json'), 'utf8'));
    return `${name} ${version} (${license})\n\n${licenceOf(folder).trim()}\n`;
  });
  const parts = [
    'The files in this folder include code and a font from these libraries.\n',
    ...notices.toSorted((a, b) => a.localeCompare(b)),
  ];
  return parts.join(`\n${'-'.repeat(80)}\n\n`);
}
