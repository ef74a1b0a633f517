import { existsSync, realpathSync } from 'node:fs';
import type { Command } from 'commander';
import { mergeShards, openShards } from '@frozenwave/cluster';
import { InputError } from '@frozenwave/core';
import { checkExports } from '@frozenwave/io';
import { addPluginOption, addResultOptions, type ResultFlags } from '../options.js';
import { addPictureOptions, hasPictureFlags, type PictureFlags } from '../picture-flags.js';
import { presentResult, writeResult } from '../save.js';
import { warn } from '../terminal.js';

async function merge(folders: string[], flags: ResultFlags & PictureFlags): Promise<void> {
  const { out } = flags;
  const shards = await openShards(folders);
  checkExports(flags.export ?? [], shards[0].record.problem);
  if (hasPictureFlags(flags)) (await import('../pictures.js')).checkPictureFlags(flags, shards[0].record);
  if (existsSync(out) && shards.some(({ folder }) => realpathSync(folder) === realpathSync(out)))
    throw new InputError('--out', `"${out}" holds one of the shards, which would be lost. Choose another folder.`);
  const saved = await writeResult(flags, (options) => mergeShards(shards, options));
  for (const { message } of saved.record.warnings) warn(message);
  await presentResult(flags, saved, `Merged ${shards.length} shard${shards.length === 1 ? '' : 's'}.`);
}

export function define(command: Command): void {
  command.argument('<folders...>', 'the folders that `run --shard` wrote, or a folder that holds them');
  addPictureOptions(addPluginOption(addResultOptions(command))).action(merge);
}
