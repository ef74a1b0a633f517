export { fieldFigure, fieldPanels, type FieldStyle, snapshotsToDraw } from './field.js';
export { figureSvg } from './figure.js';
export { modelPanels } from './model.js';
export { problemView, raysFigure } from './rays.js';
export { rangeOf } from './scale.js';
export type { Layout } from './slices.js';
export { gathersFigure, shotsToDraw, tracesFigure } from './traces.js';
export type { Axis, Figure, Image, Palette, Panel, Range, Series } from './types.js';
