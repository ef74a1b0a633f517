/** A Butcher tableau. The nodes c are the sums of the rows of `matrix`. */
export interface Tableau {
  /** The global error is O(step^order). */
  readonly order: number;
  /** A row for each stage, with its weights for the slopes of the stages. Zeros at the end may be left out. */
  readonly matrix: readonly (readonly number[])[];
  /** The weights b of the slopes in the new state. */
  readonly weights: readonly number[];
  /** The weights of an embedded scheme that is one order lower. With them, the step adapts. */
  readonly embeddedWeights?: readonly number[];
}

export const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);
