export { fieldFigure, fieldPanels, type FieldStyle, snapshotsToDraw } from './field.js';
export { figureSvg } from './figure.js';
export { modelFigure } from './model.js';
export { type RayPath, raysFigure } from './rays.js';
export type { Layout } from './slices.js';
export { tracesFigure } from './traces.js';
export type { Axis, Figure, Image, Palette, Panel, Range, Series } from './types.js';
