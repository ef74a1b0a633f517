export type { Axis, FieldStyle, Figure, Image, Layout, Palette, Panel, Range, Series } from '@frozenwave/plot';
export { fieldFigure, figureSvg, raysFigure, gathersFigure, tracesFigure } from '@frozenwave/plot';
