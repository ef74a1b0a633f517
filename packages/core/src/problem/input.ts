/** A number, or a constant formula such as `1/256`. */
export type Numeric = number | string;

/** A part that a plugin builds: `type` names the provider, and the other keys are its options. */
export interface TypedInput {
  readonly type?: string;
  readonly [option: string]: unknown;
}

export interface BoxInput {
  readonly min: readonly Numeric[];
  readonly max: readonly Numeric[];
}

/** A number, a formula, a plain function of the coordinates, or a gridded model. */
export type CoefficientInput = Numeric | ((...coordinates: number[]) => number) | TypedInput;

/** The problem file, as an object. */
export interface ProblemInput {
  readonly $schema?: string;
  readonly version?: 1;
  readonly equation?: string | TypedInput;
  readonly epsilon?: Numeric;
  readonly medium?: Readonly<Record<string, CoefficientInput>>;
  readonly initial?: TypedInput;
  readonly sources?: readonly { readonly at: readonly Numeric[]; readonly wavelet: TypedInput }[];
  readonly times?: readonly Numeric[] | { readonly from: Numeric; readonly to: Numeric; readonly count: Numeric };
  readonly grid?: BoxInput & { readonly points: readonly Numeric[] };
  readonly receivers?: {
    readonly points?: readonly (readonly Numeric[])[];
    readonly line?: { readonly from: readonly Numeric[]; readonly to: readonly Numeric[]; readonly count: Numeric };
    readonly file?: string;
    readonly step: Numeric;
    readonly until: Numeric;
  };
  readonly domain?: BoxInput;
}
