export { methodColour } from './colours.js';
export { aliasedSquaredEnvelope, partValues, squaredEnvelope } from './envelope.js';
export { fieldFigure, fieldPanels, type FieldStyle, snapshotsToDraw } from './field.js';
export { FieldPainter, peaksOf } from './field-painter.js';
export { figureSvg, pngZoom } from './figure.js';
export { modelPanels } from './model.js';
export { fieldMovie, type Movie, type MovieOptions, type MovieSource } from './movie.js';
export {
  checkPictureOptions,
  type Gain,
  type Part,
  type PictureLayout,
  type PictureOptions,
  unitsOf,
} from './options.js';
export { quantityOf } from './quantities.js';
export { problemView, raysFigure, traceModes } from './rays.js';
export { expectedPhaseSteps } from './resolution.js';
export { makeScale, rangeOf, type Scale } from './scale.js';
export { sampleWithin } from './scene.js';
export type { Layout } from './slices.js';
export { gathersFigure, shotsToDraw, tracesFigure } from './traces.js';
export type { Area, Axis, Backdrop, Figure, Image, Palette, Panel, Range, Series } from './types.js';
export { showValue } from './units.js';
