// Read by both the kernel and src/spline/spline.ts.
export const HEADER_BYTES = 192;
/** The cells whose polynomials are cached: enough for the path of a bundle of rays. */
export const SLOTS = 8192;
