// Byte offsets in SEG-Y, counted from 0 (the standard counts from 1).

export const TEXT_HEADER_BYTES = 3200;
export const FILE_HEADER_BYTES = 3600;
export const TRACE_HEADER_BYTES = 240;

/** From the start of the file. */
export const BINARY = {
  tracesPerEnsemble: 3212,
  interval: 3216,
  samples: 3220,
  format: 3224,
  sorting: 3228,
  /** Revision 2: an int32 that overrides `samples`. */
  longSamples: 3268,
  /** Revision 2: a float64 that overrides `interval`, in the same units. */
  exactInterval: 3272,
  byteOrderMark: 3296,
  revision: 3500,
  fixedLength: 3502,
  extendedHeaders: 3504,
  /** Revision 2: the most extra headers of a trace, an int32 (an int16 from 2.1 on). */
  extraTraceHeaders: 3506,
  /** Revision 2: two uint64 that are 0 if unknown, and the number of text records after the traces, -1 if unknown. */
  traces: 3512,
  firstTrace: 3520,
  trailers: 3528,
} as const;

/** From the start of a trace. */
export const TRACE = {
  numberInLine: 0,
  numberInFile: 4,
  fieldRecord: 8,
  channel: 12,
  sourcePoint: 16,
  kind: 28,
  offset: 36,
  receiverElevation: 40,
  sourceDepth: 48,
  elevationScalar: 68,
  coordinateScalar: 70,
  sourceX: 72,
  sourceY: 76,
  receiverX: 80,
  receiverY: 84,
  coordinateUnits: 88,
  samples: 114,
  interval: 116,
  inline: 188,
  crossline: 192,
} as const;

/** From the start of a trace's first extra header, in revision 2. Both are 0 if they are as elsewhere stated. */
export const EXTENSION = { samples: 136, extraHeaders: 156 } as const;
