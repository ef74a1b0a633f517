import { join } from 'node:path';
import type { Command } from 'commander';
import * as z from 'zod';
import { InputError, numeric, parseInput, suggest } from '@frozenwave/core';
import { type ModelContext, modelSchema } from '@frozenwave/io';
import { modelPanels } from '@frozenwave/plot';
import { commandSolver, openJob, parseAssignment } from '../job.js';
import { type ModelView, viewFile, viewMedium } from '../model-views.js';
import {
  addOutputOptions,
  addPluginOption,
  addSetOption,
  type OutputFlags,
  parseValue,
  type SolverFlags,
} from '../options.js';
import { encodeFigure, saveFile } from '../pictures.js';
import { formatTable, print, printJson } from '../terminal.js';

type InspectFlags = SolverFlags & OutputFlags & { readonly coefficient?: string } & Readonly<Record<string, unknown>>;

/** Each key of a model in a problem is also a flag, but for `smooth`, which is no part of reading the file. */
const MODEL_KEYS = Object.entries(modelSchema.shape).filter(([key]) => key !== 'file' && key !== 'smooth');
const LIST_KEYS = ['shape', 'spacing', 'origin', 'coordinateScale'];

const flagOf = (key: string): string => `--${key.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;

/** `384,122` is a list, and a column's name or a decimal mark is just text. */
function modelValue(key: string, text: string): unknown {
  if (text.startsWith('[')) return parseValue(text, flagOf(key));
  if (key === 'shape' || (LIST_KEYS.includes(key) && text.includes(','))) return text.split(/[,x]/);
  return key.endsWith('Column') && /^\d+$/.test(text) ? Number(text) : text;
}

/** A file is read as it would be for this coefficient, which decides the column and whether zeros are holes. */
async function placeOf({
  coefficient = 'speed',
  dimension,
  plugin,
}: InspectFlags): Promise<Omit<ModelContext, 'warn'>> {
  const equations = (await commandSolver(plugin)).providers('equations');
  const rules = new Map(equations.flatMap(({ provider }) => Object.entries(provider.coefficients)));
  if (!rules.has(coefficient))
    throw new InputError(
      '--coefficient',
      `no equation has "${coefficient}". ${suggest(coefficient, [...rules.keys()])}`,
    );
  return {
    key: `medium.${coefficient}`,
    positive: rules.get(coefficient)?.positive,
    dimension: parseInput(numeric(z.int().min(1).max(3)).optional(), dimension, '--dimension'),
  };
}

async function viewsOf(path: string, flags: InspectFlags): Promise<ModelView[]> {
  const given = MODEL_KEYS.map(([key]) => key).filter((key) => flags[key] !== undefined);
  if (!/\.(ya?ml|json)$/i.test(path)) {
    const options = [
      ...given.map((key) => [key, modelValue(key, String(flags[key]))]),
      ...(flags.set ?? []).map(parseAssignment).map(({ key, value }) => [key, value]),
    ];
    if (options.some(([key]) => key === 'smooth'))
      throw new InputError(
        'smooth',
        'applies when a problem is built. Inspect the problem file to see the smoothed model.',
      );
    return [await viewFile(path, Object.fromEntries(options) as Record<string, unknown>, await placeOf(flags))];
  }
  if (given.length > 0)
    throw new InputError(
      flagOf(given[0]),
      `is for model files. For a problem, use --set medium.speed.${given[0]}=VALUE.`,
    );
  const stray = ['coefficient', 'dimension'].find((key) => flags[key] !== undefined);
  if (stray) throw new InputError(flagOf(stray), 'is for model files. A problem file already states it.');
  const { solver, problem, settings } = await openJob(path, { set: flags.set, plugin: flags.plugin });
  return viewMedium(await solver.prepare(problem, settings.options)).map((view) => ({ ...view, problem }));
}

function describe({ facts, axisNames }: ModelView): string {
  const { name, format, columns, shape, spacing, smooth, extent, range } = facts;
  const show = (value: number): string => String(Number(value.toPrecision(7)));
  const spans = extent?.min.map((low, axis) => `${axisNames[axis]} from ${show(low)} to ${show(extent.max[axis])}`);
  const rows = Object.entries({
    format,
    columns: columns && `${JSON.stringify(columns[0])} (depths), ${JSON.stringify(columns[1])} (values)`,
    shape: shape && `${shape.join(' x ')} (${axisNames.join(', ')})`,
    spacing: spacing?.map(show).join(', '),
    smooth: smooth === undefined ? undefined : show(smooth),
    extent: spans?.join(', ') ?? 'unknown: give --spacing',
    range: range?.map(show).join(' to ') ?? 'no finite value',
  }).flatMap(([label, text]) => (text === undefined ? [] : [[`  ${label}`, text]]));
  return `${name}\n${formatTable(rows)}`;
}

async function inspect(path: string, flags: InspectFlags): Promise<void> {
  const views = await viewsOf(path, flags);
  const spoken = !flags.json && !flags.quiet;
  if (spoken) print(views.map(describe).join('\n'));
  if (flags.plot) {
    const panels = views.flatMap(({ values, facts, ...layout }) =>
      modelPanels(values, layout, facts.name).map((panel) => ({
        ...panel,
        title: facts.extent ? panel.title : [panel.title, 'by sample index'].filter(Boolean).join(', '),
      })),
    );
    await saveFile(flags.out, 'model.png', await encodeFigure({ panels }, 'png'));
    if (spoken) print(join(flags.out, 'model.png'));
  }
  if (flags.json)
    printJson({ models: views.map(({ facts }) => facts), out: flags.out, files: flags.plot ? ['model.png'] : [] });
}

export function define(command: Command): void {
  command.argument('<file>', 'a model file, or a problem file (.yaml, .json) for its medium as the solver sees it');
  command
    .option('--coefficient <name>', 'what the model file holds (default: speed)')
    .option(
      '--dimension <count>',
      'the dimension of the problem that will read the model file (default: from the file)',
    );
  for (const [key, schema] of MODEL_KEYS) command.option(`${flagOf(key)} <value>`, schema.description);
  addPluginOption(addSetOption(addOutputOptions(command))).action(inspect);
}
