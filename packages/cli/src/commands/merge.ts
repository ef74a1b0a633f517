import { existsSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from 'commander';
import { mergeShards, openShards } from '@frozenwave/cluster';
import { InputError } from '@frozenwave/core';
import { checkExports } from '@frozenwave/io';
import { ResultWriter, type SavedResult } from '@frozenwave/node';
import { interruptSignal } from '../interrupt.js';
import { addOutputOptions, commaList, type OutputFlags } from '../options.js';
import { print, printJson, warn } from '../terminal.js';

interface MergeFlags extends OutputFlags {
  readonly export?: string[];
}

async function merge(folders: string[], flags: MergeFlags): Promise<void> {
  const { out, export: formats = [] } = flags;
  const shards = await openShards(folders);
  checkExports(formats, shards[0].record.problem);
  if (existsSync(out) && shards.some(({ folder }) => realpathSync(folder) === realpathSync(out)))
    throw new InputError('--out', `"${out}" holds one of the shards, which would be lost. Choose another folder.`);

  const signal = interruptSignal();
  const writer = await ResultWriter.open(out, '--out');
  let saved: SavedResult;
  try {
    const result = await mergeShards(shards, { signal, onSnapshot: (snapshot) => writer.addSnapshot(snapshot) });
    for (const { message } of result.record.warnings) warn(message);
    await writer.addExports(formats, result, { signal, warn });
    saved = await writer.commit(result);
  } finally {
    await writer.discard();
  }
  for (const name of saved.setAside) warn(`a file in the way was renamed to ${join(out, name)}.`);

  const pictures = flags.plot ? await (await import('../pictures.js')).writeResultPictures(out) : [];
  const names = [...saved.files, ...pictures];
  if (flags.json) printJson({ ...saved.record, out, files: names });
  else if (!flags.quiet)
    print([`Merged ${shards.length} shards.`, ...names.map((name) => `  ${join(out, name)}`)].join('\n'));
}

export function define(command: Command): void {
  command.argument('<folders...>', 'the folders that `run --shard` wrote, or a folder that holds them');
  addOutputOptions(command)
    .option('--export <formats>', 'also write csv, segy or vtk; separate several with commas', commaList)
    .action(merge);
}
