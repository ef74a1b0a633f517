// What the studies print, and the files that they leave.
import fs from 'node:fs';
import { join } from 'node:path';
import { ComputationError, messageOf } from '@frozenwave/core';
import { ResultWriter } from '@frozenwave/node';
import { type Report, reportCsv, reportHtml, studyJson, tableText } from '@frozenwave/study';
import type { OutputFlags } from '../options.js';
import { encodeFigure } from '../pictures.js';
import { formatTable, print, warn } from '../terminal.js';

/** Finds an unwritable folder before the work, and leaves nothing behind. */
export async function checkWritable(folder: string): Promise<void> {
  await (await ResultWriter.open(folder)).discard();
}

/** All the files are written under other names first, so that a full disk leaves an earlier study whole. */
function writeAll(folder: string, files: ReadonlyMap<string, string | Uint8Array>): void {
  const draftOf = (name: string): string => join(folder, `.${name}.${process.pid}.part`);
  try {
    fs.mkdirSync(folder, { recursive: true });
    for (const [name, content] of files) fs.writeFileSync(draftOf(name), content);
    for (const name of files.keys()) fs.renameSync(draftOf(name), join(folder, name));
  } catch (error) {
    for (const name of files.keys()) fs.rmSync(draftOf(name), { force: true });
    throw new ComputationError(
      `Cannot write to "${folder}": ${messageOf(error)}. Make room, or choose another folder.`,
    );
  }
}

/** Prints the tables, and writes STEM.csv, STEM.json, STEM.html and a picture of each figure. */
export async function presentStudy(
  stem: string,
  full: Report,
  outcome: object,
  flags: OutputFlags,
  show = { warnings: true },
): Promise<void> {
  const report = flags.plot ? full : { ...full, figures: [] };
  const json = studyJson({ formatVersion: 1, ...outcome });
  const talks = !flags.json && !flags.quiet;
  if (talks) for (const table of report.tables) print(`${table.title}\n${formatTable(tableText(table))}\n`);
  if (show.warnings) for (const message of report.warnings) warn(message);

  const files = new Map<string, string | Uint8Array>([
    [`${stem}.csv`, reportCsv(report)],
    [`${stem}.json`, `${json}\n`],
  ]);
  const figures = [];
  for (const entry of report.figures) {
    const name = `${stem}-${entry.name}.png`;
    try {
      files.set(name, await encodeFigure(entry.figure, 'png'));
      figures.push(entry);
    } catch (error) {
      warn(`${name} could not be drawn. ${messageOf(error)}`);
    }
  }
  files.set(`${stem}.html`, reportHtml({ ...report, figures }));
  writeAll(flags.out, files);
  if (flags.json) print(json);
  if (talks) for (const name of files.keys()) print(`  ${join(flags.out, name)}`);
}
