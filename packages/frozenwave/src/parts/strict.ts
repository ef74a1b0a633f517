// Problems and options in which a misspelt key or name does not compile. They are narrower forms of `ProblemInput` and
// `SolveOptions`, which stay open to any plugin. A plugin adds its parts to the `Known` interfaces.
import type { PointSourceInput, ProblemInput, ShotInput, SolveOptions, SourceArrayInput } from '@frozenwave/core';
import type {
  KnownEquations,
  KnownInitialData,
  KnownIntegrators,
  KnownMedia,
  KnownMethods,
  KnownReconstructors,
  KnownWavelets,
  Unnamed,
} from '../generated/parts.js';
import type { RealFormula } from './program-values.js';
import type { SolverOptions } from './solver.js';

/** One object type. Unlike an interface, it can be given where any key is allowed. */
type Plain<Keys> = { readonly [Key in keyof Keys]: Keys[Key] };
/** TypeScript lets a member of a union have the keys of the other members, unless it rules them out. */
type Without<Keys extends PropertyKey> = { readonly [Key in Keys]?: NotAKeyHere };
/** No value has this type. With `never` in its place, a medium could not be given where any key is allowed. */
type NotAKeyHere = { readonly impossible: never };
type KeysOfAny<Union> = Union extends unknown ? keyof Union : never;
type Named<Key extends string, Value, Optional> = Optional extends true
  ? { readonly [_ in Key]?: Value }
  : { readonly [_ in Key]: Value };

/** Any one of the parts in `Known`, named by `type`, with its own keys and no others. */
type Part<Known, Default> = {
  [Name in keyof Known]: Plain<
    Named<'type', Name, Name extends Default ? true : false> &
      Known[Name] &
      Without<Exclude<KeysOfAny<Known[keyof Known]>, keyof Known[Name]>>
  >;
}[keyof Known];

export type StrictCoefficient = RealFormula | Part<KnownMedia, Unnamed['media']>;
export type StrictInitialData = Part<KnownInitialData, Unnamed['initialData']>;
export type StrictWavelet = Part<KnownWavelets, Unnamed['wavelets']>;

type WithWavelet<Source> = {
  [Key in keyof Source as `at${string}` extends Key ? never : Key]: Key extends 'wavelet' ? StrictWavelet : Source[Key];
};
export type StrictSource = WithWavelet<PointSourceInput> | WithWavelet<SourceArrayInput>;

type Coefficients<Name extends keyof KnownEquations> = KnownEquations[Name]['medium'];
type OptionsOf<Equation> = Equation extends { readonly options: infer Options } ? Options : object;
type NeedsNoKey<Keys> = object extends Keys ? true : false;

/** An equation, and the coefficients that it takes. */
type Physics = {
  [Name in keyof KnownEquations]: Named<
    'equation',
    | (NeedsNoKey<OptionsOf<KnownEquations[Name]>> extends true ? Name : never)
    | Plain<{ type: Name } & OptionsOf<KnownEquations[Name]>>,
    Name extends Unnamed['equations'] ? true : false
  > &
    Named<
      'medium',
      Plain<
        { [Key in keyof Coefficients<Name>]: StrictCoefficient } & Without<
          Exclude<KeysOfAny<Coefficients<keyof KnownEquations>>, keyof Coefficients<Name>>
        >
      >,
      NeedsNoKey<Coefficients<Name>>
    >;
}[keyof KnownEquations];

/** A problem of known parts only. Write `{ ... } satisfies StrictProblem`. */
export type StrictProblem = Omit<ProblemInput, 'equation' | 'medium' | 'initial' | 'sources' | 'shots'> &
  Physics & {
    readonly initial?: StrictInitialData;
    readonly sources?: readonly StrictSource[];
    readonly shots?:
      StrictSource | readonly (Omit<ShotInput, 'sources'> & { readonly sources: readonly StrictSource[] })[];
  };

type OptionsByName<Known> = {
  readonly [Name in keyof Known]?: keyof Known[Name] extends never
    ? Readonly<Record<string, never>>
    : Plain<Known[Name]>;
};

/** The options of `solve`, with known names and keys only. */
export interface StrictOptions extends SolveOptions, SolverOptions {
  readonly method?: keyof KnownMethods;
  readonly integrator?: keyof KnownIntegrators;
  readonly reconstructor?: keyof KnownReconstructors;
  readonly options?: OptionsByName<KnownMethods & KnownIntegrators & KnownReconstructors>;
}
