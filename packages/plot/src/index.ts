export { methodColour } from './colours.js';
export { fieldFigure, fieldPanels, type FieldStyle, snapshotsToDraw } from './field.js';
export { FieldPainter, peaksOf } from './field-painter.js';
export { figureSvg, pngZoom } from './figure.js';
export { modelPanels } from './model.js';
export { fieldMovie, type Movie, type MovieOptions, type MovieSource } from './movie.js';
export {
  checkPictureOptions,
  type Gain,
  type Part,
  PARTS,
  type PictureLayout,
  type PictureOptions,
  quantityNames,
  unitsOf,
} from './options.js';
export { problemView, raysFigure } from './rays.js';
export { rangeOf } from './scale.js';
export { sampleWithin } from './scene.js';
export type { Layout } from './slices.js';
export { gathersFigure, shotsToDraw, tracesFigure } from './traces.js';
export type { Area, Axis, Backdrop, Figure, Image, Palette, Panel, Range, Series } from './types.js';
export { showValue } from './units.js';
