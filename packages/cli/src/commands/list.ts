import type { Command } from 'commander';
import { InputError, PROVIDER_KINDS, type ProviderKind, type Solver, suggest } from '@frozenwave/core';
import { commandSolver } from '../job.js';
import { inputSchema, type JsonSchema, problemJsonSchema } from '../json-schema.js';
import { addPluginOption } from '../options.js';
import { outsidePlugins } from '../plugins.js';
import { formatTable, print, printJson } from '../terminal.js';

const HEADINGS: Record<ProviderKind, string> = {
  methods: 'Methods (--method)',
  integrators: 'Integrators (--integrator)',
  reconstructors: 'Reconstructors (--reconstructor)',
  equations: 'Equations (equation)',
  media: 'Media (medium.COEFFICIENT.type)',
  initialData: 'Initial data (initial.type)',
  wavelets: 'Wavelets (sources[].wavelet.type)',
};

interface Part {
  readonly kind: ProviderKind;
  readonly name: string;
  readonly description: string;
  readonly plugin: string;
  readonly coefficients?: readonly string[];
  readonly options: JsonSchema;
}

function partsOf(solver: Solver): Part[] {
  return PROVIDER_KINDS.flatMap((kind) =>
    solver.providers(kind).map(({ plugin, provider }) => ({
      kind,
      name: provider.name,
      description: provider.description ?? '',
      plugin,
      coefficients: 'coefficients' in provider ? Object.keys(provider.coefficients) : undefined,
      options: inputSchema(provider.options),
    })),
  );
}

function describeOption(option: JsonSchema): string {
  const notes = [
    option.enum?.map(String).join(' | '),
    option.default === undefined ? undefined : `default: ${JSON.stringify(option.default)}`,
  ].filter((text) => text !== undefined);
  return [option.description, notes.length > 0 ? `(${notes.join('; ')})` : ''].join(' ').trim();
}

function describePart({ name, description, plugin, coefficients, options }: Part): string {
  const origin = outsidePlugins.has(plugin) ? ` [plugin ${plugin}]` : '';
  const needs = coefficients ? ` (medium: ${coefficients.join(', ')})` : '';
  const rows = Object.entries(options.properties ?? {}).map(([key, option]) => [
    `      ${key}`,
    describeOption(option as JsonSchema),
  ]);
  return `  ${name}: ${description}${needs}${origin}\n${formatTable(rows)}`.trimEnd();
}

function select(parts: readonly Part[], topic: string | undefined): readonly Part[] {
  const chosen = parts.filter(({ kind, name }) => topic === undefined || topic === kind || topic === name);
  if (chosen.length > 0) return chosen;
  const known = new Set([...PROVIDER_KINDS, ...parts.map(({ name }) => name)]);
  throw new InputError('list', `there is no "${topic}". ${suggest(topic ?? '', [...known])}`);
}

export function define(command: Command): void {
  addPluginOption(command)
    .argument('[topic]', 'a kind of part, such as methods, or the name of one')
    .option('--json', 'print the parts as JSON')
    .option('--schema', 'print the JSON Schema of problem files')
    .action(async (topic: string | undefined, flags: { plugin?: string[]; json?: boolean; schema?: boolean }) => {
      const solver = await commandSolver(flags.plugin);
      if (flags.schema) return printJson(problemJsonSchema(solver));
      const parts = select(partsOf(solver), topic);
      if (flags.json) return printJson(parts);
      const sections = Object.entries(HEADINGS)
        .map(([kind, heading]) => [heading, ...parts.filter((part) => part.kind === kind).map(describePart)])
        .filter((section) => section.length > 1);
      print(sections.map((section) => section.join('\n')).join('\n\n'));
    });
}
