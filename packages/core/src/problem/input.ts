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

/** Points in one of four forms. A grid is taken in C order. */
export interface PositionsInput {
  readonly points?: readonly (readonly Numeric[])[];
  readonly line?: { readonly from: readonly Numeric[]; readonly to: readonly Numeric[]; readonly count: Numeric };
  readonly grid?: BoxInput & { readonly points: readonly Numeric[] };
  readonly file?: string;
}

/** A double couple, in degrees. x is north, y east and z down, as in Aki and Richards. */
export interface FaultInput {
  readonly strike: Numeric;
  readonly dip: Numeric;
  readonly rake: Numeric;
  /** The scalar moment. */
  readonly scalar: Numeric;
}

/** How a source pushes on a system. It needs one of these, or both. */
export interface MechanismInput {
  readonly force?: readonly Numeric[];
  /** The rows of a symmetric tensor, or a fault. */
  readonly moment?: readonly (readonly Numeric[])[] | FaultInput;
}

export interface PointSourceInput extends MechanismInput {
  readonly at: readonly Numeric[];
  readonly wavelet: TypedInput;
}

/** Sources that fire together. `focus` (a point) or `steer` (a direction) works the delays out. */
export interface SourceArrayInput extends PositionsInput, MechanismInput {
  readonly wavelet: TypedInput;
  readonly delays?: readonly Numeric[];
  readonly weights?: readonly Numeric[];
  readonly focus?: readonly Numeric[];
  readonly steer?: readonly Numeric[];
  /** An array has no `at`. A program that knows only of point sources may still read it, and gets undefined. */
  readonly [at: `at${string}`]: readonly Numeric[];
}

export type SourceInput = PointSourceInput | SourceArrayInput;

export interface ReceiversInput extends PositionsInput {
  /** Whether the positions are offsets from that of the shot. */
  readonly relative?: boolean;
  readonly step: Numeric;
  readonly until: Numeric;
}

/** One shot in a list. The keys of its receivers take the place of the problem's. */
export interface ShotInput {
  readonly sources: readonly SourceInput[];
  readonly receivers?: Partial<ReceiversInput>;
}

/** A plane, at the coordinate that one of `x`, `y` and `z` gives. */
export interface BoundaryInput {
  readonly x?: Numeric;
  readonly y?: Numeric;
  readonly z?: Numeric;
  /** The end of space that it closes. */
  readonly side: 'min' | 'max';
  /** `free` is u = 0, and `rigid` is du/dn = 0. */
  readonly type: 'free' | 'rigid';
}

/** The units that a problem is written in. They label its pictures, and convert nothing. */
export interface Units {
  readonly length?: string;
  readonly time?: string;
  readonly field?: string;
}

/** The problem file, as an object. */
export interface ProblemInput {
  readonly $schema?: string;
  readonly version?: 1;
  readonly equation?: string | TypedInput;
  readonly epsilon?: Numeric;
  readonly medium?: Readonly<Record<string, CoefficientInput>>;
  readonly boundaries?: readonly BoundaryInput[];
  readonly initial?: TypedInput;
  readonly sources?: readonly SourceInput[];
  /** Separate experiments in one medium: one for each position of a source, or a list. */
  readonly shots?: SourceInput | readonly ShotInput[];
  readonly times?: readonly Numeric[] | { readonly from: Numeric; readonly to: Numeric; readonly count: Numeric };
  readonly grid?: BoxInput & { readonly points: readonly Numeric[] };
  readonly receivers?: ReceiversInput;
  readonly domain?: BoxInput;
  readonly units?: Units;
}
