import type { DependencyContainer } from 'tsyringe';
import type { ZodType } from 'zod';
import type { Chooser } from '../contracts/choice.js';
import type { CoefficientRule, Equation } from '../contracts/equation.js';
import type { InitialData, Wavelet } from '../contracts/initial-data.js';
import type { Integrator } from '../contracts/integrator.js';
import type { Coefficient, Medium } from '../contracts/medium.js';
import type { Propagator, Reconstructor } from '../contracts/method.js';
import type { ProblemPart } from '../contracts/problem.js';
import type { NumberArray } from '../contracts/result.js';

/** Where a problem's files come from: a folder in Node, dropped files in a browser. */
export interface FileSource {
  /** Where paths start from, if the files are on a disk. */
  readonly folder?: string;
  /**
   * Throws an `InputError` that names `key` if the file is missing or too large. Before it reads a long file, it may
   * show the first 64 KiB and the size to `vet`, which throws if those already condemn it.
   */
  read(path: string, key: string, vet?: (head: Uint8Array, size: number) => Promise<void>): Promise<Uint8Array>;
}

/** Reads the arrays and lists that a problem names. `key` is the problem key to name in errors. */
export interface DataReader {
  /** `description` is `{ file, shape, ... }`, not yet checked. A file that has coordinates gives `spacing` and `origin`. */
  array(
    description: Readonly<Record<string, unknown>>,
    key: string,
    warn?: BuildContext['warn'],
    pause?: BuildContext['pause'],
  ): Promise<NumberArray & { readonly spacing?: readonly number[]; readonly origin?: readonly number[] }>;
  /** A table with `columns` numbers in each row. */
  rows(
    file: string,
    columns: number,
    key: string,
    warn?: BuildContext['warn'],
    pause?: BuildContext['pause'],
  ): Promise<number[][]>;
  /** Samples in time, with the first time and the step if the file has the times. A `step` in `description` is checked. */
  series?(...given: Parameters<DataReader['array']>): Promise<NumberArray & { start?: number; step?: number }>;
}

/** What the parts of a problem are built with. */
export interface BuildContext {
  /** Where the part stands in the problem, such as `medium.speed`. */
  readonly key: string;
  readonly dimension: number;
  readonly epsilon: number;
  readonly files: FileSource;
  readonly data: DataReader;
  warn(code: string, message: string): void;
  /** Await it now and then in long work: it lets the host run, and throws if the run was cancelled. */
  readonly pause?: () => Promise<void>;
}

/** Builds one named implementation from checked options. */
export interface Provider<Product, Context = void, Options = unknown> {
  readonly name: string;
  /** One line, for `frozenwave list`. */
  readonly description: string;
  /** Without a schema it takes no options. */
  readonly options?: ZodType<Options>;
  create(options: Options, context: Context): Product | Promise<Product>;
}

export interface EquationProvider<Options = unknown> extends Provider<
  Equation,
  BuildContext & { readonly medium: Medium; readonly axisNames?: readonly string[] },
  Options
> {
  readonly coefficients: Readonly<Record<string, CoefficientRule>>;
}

export interface MediumProvider<Options = unknown> extends Provider<
  Coefficient,
  BuildContext & { readonly rule?: CoefficientRule },
  Options
> {
  /** For a coefficient given with no `type`: its options if this provider takes it, or else undefined. */
  claim?(input: unknown): Readonly<Record<string, unknown>> | undefined;
}

export type InitialDataProvider<Options = unknown> = Provider<
  InitialData,
  BuildContext & { readonly medium: Medium; readonly equation: Equation },
  Options
>;

/** Nothing that is asked for depends on the wavelet after `until`, so one that has no end may fade out there. */
export type WaveletProvider<Options = unknown> = Provider<Wavelet, BuildContext & { readonly until?: number }, Options>;

export interface MethodProvider<Options = unknown> extends Provider<Propagator, void, Options> {
  /** The kind of wavefield that it emits. */
  readonly wavefield: string;
  /** Whether it can compute `context.shard` of any problem. If not, shards divide the sources between them. */
  readonly shards?: boolean;
  /** The solver refuses a problem with any other part. By default `initial`, `sources`, `times` and `receivers`. */
  readonly supports?: readonly ProblemPart[];
  /** Makes this a name for a choice among the other methods. The chosen one runs with its own parts; `create` is not called. */
  readonly choose?: Chooser;
}

export type IntegratorProvider<Options = unknown> = Provider<Integrator, void, Options>;

export interface ReconstructorProvider<Options = unknown> extends Provider<Reconstructor, void, Options> {
  /** The kind of wavefield that it evaluates. */
  readonly wavefield: string;
}

/** The kinds of thing that a plugin can provide. */
export interface Providers {
  equations: EquationProvider;
  media: MediumProvider;
  initialData: InitialDataProvider;
  wavelets: WaveletProvider;
  methods: MethodProvider;
  integrators: IntegratorProvider;
  reconstructors: ReconstructorProvider;
}

/** A named set of providers. Of each kind, the first that is registered is the default. */
export type Plugin = { readonly [Kind in keyof Providers]?: readonly Providers[Kind][] } & {
  readonly name: string;
  /** Registers anything else, such as a `DataReader`, under the tokens. */
  configure?(container: DependencyContainer): void;
};
