// A Vite plugin that puts the manual beside the playground: the README, and all that its links lead to.
import fs from 'node:fs';
import path from 'node:path';
import { Marked } from 'marked';
import { gfmHeadingId } from 'marked-gfm-heading-id';

const STYLE = `
:root { color-scheme: light dark; font: 16px/1.55 system-ui, sans-serif }
body { max-width: 60rem; margin: 1rem auto; padding: 0 1rem }
pre, table { display: block; overflow-x: auto }
pre { padding: 0.7rem; border-radius: 6px; background: #8882 }
table { border-collapse: collapse }
th, td { padding: 0.3rem 0.7rem; border-bottom: 1px solid #8886; text-align: left; vertical-align: top }
img { max-width: 100% }
nav { display: flex; gap: 1.5rem }
`;

/** Pages become HTML, and sources get a name by which a browser shows them as text. */
function builtName(file) {
  return /\.(png|gif|svg|txt)$/.test(file) ? file : file.endsWith('.md') ? `${file.slice(0, -3)}.html` : `${file}.txt`;
}

const escaped = (text) => text.replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);

/** `follow` is told of each file that the page links to. A link to a folder leads to its README, if it has one. */
function pageHtml(root, file, follow) {
  const folder = path.posix.dirname(file);
  const isFile = (name) =>
    !name.startsWith('..') && fs.statSync(path.join(root, name), { throwIfNoEntry: false })?.isFile();
  const walkTokens = (token) => {
    const [, target, anchor] = /^(?!\w+:)([^#]+)(.*)/.exec(token.href ?? '') ?? [];
    if (!target) return;
    const linked = [target, `${target}/README.md`].map((name) => path.posix.join(folder, name)).find(isFile);
    if (!linked) return void (token.type = 'em');
    follow(linked);
    token.href = path.posix.relative(folder, builtName(linked)) + anchor;
  };
  const text = fs.readFileSync(path.join(root, file), 'utf8');
  const top = path.posix.relative(folder, '.') || '.';
  return `<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escaped(/^# (.*)/m.exec(text)?.[1] ?? file)}</title><link rel="icon" href="data:,"><link rel="stylesheet" href="${top}/style.css">
<nav><a href="${top}/../index.html">Playground</a><a href="${top}/README.html">Manual</a></nav>
${new Marked(gfmHeadingId(), { walkTokens }).parse(text, { async: false })}</html>`;
}

export function manualPages(root) {
  return {
    name: 'manual',
    generateBundle() {
      const emit = (name, source) => this.emitFile({ type: 'asset', fileName: `manual/${name}`, source });
      const pages = fs.readdirSync(path.join(root, 'docs')).filter((name) => name.endsWith('.md'));
      const files = new Set(['README.md', ...pages.map((name) => `docs/${name}`)]);
      for (const file of files)
        emit(
          builtName(file),
          file.endsWith('.md')
            ? pageHtml(root, file, (linked) => files.add(linked))
            : fs.readFileSync(path.join(root, file)),
        );
      emit('style.css', STYLE);
    },
  };
}
