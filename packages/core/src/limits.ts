/** Limits on input, all well above real use. Past one, the input is refused with a `LimitError`. */
export const LIMITS = {
  problemFileBytes: 4 * 2 ** 20,
  /** Lines, keys and list items: the parser's time and memory go with these. */
  problemFileEntries: 250_000,
  dataFileBytes: 2 ** 31 - 1,
  decompressedBytes: 2 ** 31 - 1,
  /** A text model or list. */
  textFileBytes: 500e6,
  yamlAliases: 100,
  yamlNesting: 64,
  formulaLength: 10_000,
  formulaNesting: 100,
  /** Points of one snapshot, or of one model. */
  gridPoints: 2 ** 28,
  snapshots: 100_000,
  sources: 100_000,
  receivers: 1_000_000,
  /** Receivers times samples. */
  traceSamples: 2 ** 28,
  gaussians: 2e9,
} as const;
