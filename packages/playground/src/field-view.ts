// One plot: the medium, the rays, a field, and the planes, sources and receivers, with axes.
import { boxSides, brief } from '@frozenwave/core';
import { makeScale, rangeOf, type Scale, showValue } from '@frozenwave/plot';
import { colourBar, fieldImage, mediumImage, NIGHT, type Shown } from './picture.js';
import { rounded } from './problem-text.js';
import type { Scene } from './scene.js';

export interface View {
  readonly scene: Scene;
  readonly time: number;
  readonly rays: boolean;
  readonly field?: Shown;
  /** In 1-D it is drawn too, dashed. */
  readonly reference?: Shown;
}

/** The range that is shown across and down, as shares of the scene from its left and its top. */
export type Extent = readonly (readonly number[])[];

type Pen = CanvasRenderingContext2D;

interface Frame {
  readonly x: Scale;
  readonly y: Scale;
  readonly width: number;
  readonly height: number;
}

const MARGIN = { left: 42, right: 8, top: 22, bottom: 22 } as const;
const INK = {
  front: '#e8f1ff',
  wave: '#ffb04a',
  medium: '#22304a',
  receiver: '#6fe3b4',
  free: '#7fe0ff',
  rigid: '#d9b98a',
};
const RAY_INKS = ['rgb(190 215 255 / 0.28)', 'rgb(255 190 220 / 0.28)'];
/** A frame's height over its width. Between these both axes have one scale; beyond them the shorter is stretched. */
const [FLATTEST, TALLEST] = [0.45, 1.6];
/** A frame that does not fit in the height is narrowed, but to no less than this share of the width. */
const NARROWEST = 0.6;

function trace(pen: Pen, count: number, x: (index: number) => number, y: (index: number) => number): void {
  pen.beginPath();
  for (let index = 0; index < count; index++) pen.lineTo(x(index), y(index));
}

/** Each ray as far as it has come. On a line, time rises upward. */
function drawRays(pen: Pen, { scene, time }: View, { x, y, height }: Frame): void {
  for (const { times, places, mode } of scene.rays) {
    const count = times.findLastIndex((then) => then <= time * (1 + 1e-9)) + 1;
    const across = (step: number): number => x.position(places[step][0]);
    const down = (step: number): number =>
      scene.points.length === 1 ? height * (0.98 - (0.96 * times[step]) / scene.duration) : y.position(places[step][1]);
    [pen.strokeStyle, pen.lineWidth] = [RAY_INKS[mode % RAY_INKS.length], 0.7];
    trace(pen, count, across, down);
    pen.stroke();
  }
}

/** The rays lie beneath the field, which hides them where it is strong. */
function drawPlane(pen: Pen, view: View, frame: Frame): void {
  const { scene, field } = view;
  const [[left, right], [top, bottom]] = [frame.x, frame.y].map(({ position }, axis) => {
    const [low, high] = [position(scene.min[axis]), position(scene.max[axis])].sort((a, b) => a - b);
    // A grid includes both ends, so half of each outer pixel lies outside it.
    const half = scene.times.length > 0 ? (high - low) / (scene.points[axis] - 1) / 2 || 0 : 0;
    return [low - half, high + half];
  });
  const paint = (image: HTMLCanvasElement): void => pen.drawImage(image, left, top, right - left, bottom - top);
  pen.imageSmoothingQuality = 'high';
  if (scene.medium) paint(mediumImage(scene, scene.medium.values));
  if (view.rays) drawRays(pen, view, frame);
  if (field) paint(fieldImage(scene, field));
}

function drawLine(pen: Pen, view: View, frame: Frame): void {
  const { scene, field, reference } = view;
  const [count] = scene.points;
  const across = (index: number): number => frame.x.position(scene.min[0] + (boxSides(scene)[0] * index) / (count - 1));
  const curve = ({ values }: Shown, colour: string, dashes: number[] = []): void => {
    trace(pen, count, across, (index) => frame.y.position(values[index]));
    [pen.strokeStyle, pen.lineWidth] = [colour, 1.2];
    pen.setLineDash(dashes);
    pen.stroke();
  };
  if (scene.medium) {
    const { values } = scene.medium;
    const [low, high] = rangeOf([values]) ?? [0, 1];
    trace(pen, count, across, (index) => frame.height * (1 - (0.9 * (values[index] - low)) / (high - low)));
    pen.lineTo(across(count - 1), frame.height);
    pen.lineTo(across(0), frame.height);
    pen.fillStyle = INK.medium;
    pen.fill();
  }
  if (view.rays) drawRays(pen, view, frame);
  if (field) curve(field, INK.wave);
  if (reference) curve(reference, INK.front, [4, 3]);
}

/** A free surface is dashed, and a rigid wall solid. */
function drawMarks(pen: Pen, { scene }: View, { x, y, width, height }: Frame): void {
  for (const { axis, at, type } of scene.planes) {
    const place = [x, y][axis].position(at);
    [pen.strokeStyle, pen.lineWidth] = [INK[type], 2];
    pen.setLineDash(type === 'free' ? [7, 4] : []);
    trace(
      pen,
      2,
      (end) => (axis === 0 ? place : end * width),
      (end) => (axis === 0 ? end * height : place),
    );
    pen.stroke();
  }
  const kinds = [
    [scene.receivers, INK.receiver, 1.3],
    [scene.sources, INK.front, scene.sources.length > 8 ? 1.5 : 3],
  ] as const;
  for (const [places, colour, radius] of kinds) {
    pen.fillStyle = colour;
    for (const [across, down = 0] of places) {
      pen.beginPath();
      pen.arc(x.position(across), y.position(down), radius, 0, 2 * Math.PI);
      pen.fill();
    }
  }
}

function drawAxes(pen: Pen, { x, y, width, height }: Frame): void {
  [pen.textAlign, pen.textBaseline] = ['center', 'top'];
  const end = width - pen.measureText(x.caption).width - 6;
  for (const { position, label } of x.ticks) {
    pen.fillRect(position - 0.5, height, 1, 3);
    if (position + pen.measureText(label).width / 2 < end) pen.fillText(label, position, height + 7);
  }
  pen.textAlign = 'right';
  pen.fillText(x.caption, width, height + 7);
  pen.textBaseline = 'middle';
  for (const { position, label } of y.ticks) {
    pen.fillRect(-3, position - 0.5, 3, 1);
    pen.fillText(label, -5, position, MARGIN.left - 5);
  }
  pen.fillText(y.caption, -4, -14, MARGIN.left - 4);
}

function drawKey(pen: Pen, { scene, field, reference }: View, { width }: Frame): void {
  let room = width;
  if (scene.points.length === 1) {
    if (reference) pen.fillText('- - reference', width, -10);
    room -= 80;
  } else if (field) {
    const top = showValue(rounded(field.peak, 2));
    const end = width - pen.measureText(top).width - 4;
    pen.fillText(top, width, -10);
    pen.fillText(field.signed ? '±' : '0', end - 47, -10);
    pen.save();
    pen.fillStyle = `rgb(${NIGHT.join(' ')})`;
    pen.fillRect(end - 44, -14, 44, 8);
    pen.drawImage(colourBar(field.signed), end - 44, -14, 44, 8);
    pen.restore();
    room = end - 62;
  }
  const ends = scene.medium && rangeOf([scene.medium.values])?.map((end) => brief(rounded(end, 4)));
  pen.textAlign = 'left';
  if (ends) pen.fillText(`${scene.medium?.name} ${ends.join('–')}`, 6, -10, room - 6);
}

/** Where each canvas's frame lies in it. */
const frames = new WeakMap<HTMLCanvasElement, { left: number; width: number; height: number }>();

/** A pointer's place as shares of the frame, from its left and its top. */
export function placeInFrame(
  canvas: HTMLCanvasElement,
  { clientX, clientY }: Pick<MouseEvent, 'clientX' | 'clientY'>,
): number[] {
  const [box, { left = 0, width = 1, height = 1 } = {}] = [canvas.getBoundingClientRect(), frames.get(canvas)];
  return [(clientX - box.left - left) / width, (clientY - box.top - MARGIN.top) / height];
}

function frameSize(scene: Scene, widest: number, highest: number): number[] {
  const [across, down] = boxSides(scene);
  if (scene.points.length === 1 || scene.times.length === 0) return [widest, Math.min(highest, 0.7 * widest)];
  const aspect = Math.min(TALLEST, Math.max(FLATTEST, down / across || 1));
  const height = Math.min(highest, widest * aspect);
  return [Math.max(NARROWEST * widest, height / aspect), height];
}

/** Draws at the canvas's width on the page, and sets its height, up to the greatest that its style allows. */
export function drawView(canvas: HTMLCanvasElement, view: View, [across, down]: Extent): void {
  const { scene, field } = view;
  const { color, maxHeight } = getComputedStyle(canvas);
  const widest = canvas.clientWidth - MARGIN.left - MARGIN.right;
  const [width, height] = frameSize(
    scene,
    widest,
    (parseFloat(maxHeight) || Infinity) - MARGIN.top - MARGIN.bottom,
  ).map(Math.floor);
  const pen = canvas.getContext('2d');
  if (!pen || width <= 0) return;
  const left = MARGIN.left + Math.floor((widest - width) / 2);
  frames.set(canvas, { left, width, height });
  canvas.width = Math.round(canvas.clientWidth * devicePixelRatio);
  canvas.height = Math.round((height + MARGIN.top + MARGIN.bottom) * devicePixelRatio);
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.translate(left, MARGIN.top);
  pen.font = '11px system-ui, sans-serif';

  const line = scene.points.length === 1;
  const rangeAlong = (axis: number, shares: readonly number[]): [number, number] => {
    const [from, to] = shares.map((share) => scene.min[axis] + share * boxSides(scene)[axis]);
    return [from, to > from ? to : from + 1];
  };
  const peak = field?.peak ?? 1;
  const heights = line
    ? ([(field?.signed ? -1.1 : -0.03) * peak, 1.1 * peak] as const)
    : rangeAlong(1, scene.downward ? down : [1 - down[1], 1 - down[0]]);
  const x = makeScale(scene.axes[0], rangeAlong(0, across), width, false);
  const y = makeScale({ ...(scene.axes.at(1) ?? { label: 'u' }), reversed: scene.downward }, heights, height, true);
  const frame = { x, y, width, height };
  pen.save();
  pen.rect(0, 0, width, height);
  pen.clip();
  pen.fillStyle = `rgb(${NIGHT.join(' ')})`;
  pen.fill();
  (line ? drawLine : drawPlane)(pen, view, frame);
  drawMarks(pen, view, frame);
  pen.restore();
  pen.fillStyle = color;
  drawAxes(pen, frame);
  drawKey(pen, view, frame);
}
