// One panel: the medium, the rays and a field, with axes.
import { boxSides, brief, type NumberArray } from '@frozenwave/core';
import { type ScaleLinear, scaleLinear } from 'd3-scale';
import { colourBar, NIGHT, type Part, partOf, planeImage, spanOf } from './picture.js';
import type { Scene } from './scene.js';

export interface View {
  readonly scene: Scene;
  readonly time: number;
  readonly part: Part;
  readonly rays: boolean;
  /** The modulus at the end of the colour bar or of the axis. */
  readonly peak: number;
  readonly field?: NumberArray;
  /** In 1-D its modulus is drawn too, dashed. */
  readonly reference?: NumberArray;
}

type Scale = ScaleLinear<number, number>;
type Pen = CanvasRenderingContext2D;

interface Frame {
  readonly x: Scale;
  readonly y: Scale;
  readonly width: number;
  readonly height: number;
}

const MARGIN = { left: 38, right: 6, top: 20, bottom: 20 } as const;
const INK = { label: '#566174', ray: 'rgb(190 215 255 / 0.3)', front: '#e8f1ff', wave: '#ffb04a', medium: '#22304a' };

let scratch: HTMLCanvasElement | undefined;

function drawImage(pen: Pen, image: ImageData, x: number, y: number, width: number, height: number): void {
  scratch = Object.assign(scratch ?? document.createElement('canvas'), { width: image.width, height: image.height });
  scratch.getContext('2d')?.putImageData(image, 0, 0);
  pen.imageSmoothingQuality = 'high';
  pen.drawImage(scratch, x, y, width, height);
}

function trace(pen: Pen, count: number, x: (index: number) => number, y: (index: number) => number): void {
  pen.beginPath();
  for (let index = 0; index < count; index++) pen.lineTo(x(index), y(index));
}

/** Each ray, with a dot where it is now. On a line, time rises upward. */
function drawRays(pen: Pen, { scene, time }: View, { x, y, height }: Frame): void {
  const now = Math.round((scene.raySteps * time) / scene.duration) || 0;
  [pen.strokeStyle, pen.fillStyle, pen.lineWidth] = [INK.ray, INK.front, 0.6];
  for (const path of scene.rays) {
    const down = (step: number): number =>
      scene.points.length === 1 ? height * (0.98 - (0.96 * step) / scene.raySteps) : y(path[step][1]);
    trace(pen, path.length, (step) => x(path[step][0]), down);
    pen.stroke();
    if (now < path.length) pen.fillRect(x(path[now][0]) - 0.75, down(now) - 0.75, 1.5, 1.5);
  }
}

function drawPlane(pen: Pen, view: View, frame: Frame): void {
  const { scene, field, peak, part } = view;
  // A grid includes both ends, so half of each outer pixel lies outside the frame.
  const [dx, dy] = [frame.width, frame.height].map((length, axis) =>
    scene.times.length > 0 && scene.points[axis] > 1 ? length / (scene.points[axis] - 1) : 0,
  );
  const image = planeImage(scene, field && partOf(field, scene, part), peak, part);
  drawImage(pen, image, -dx / 2, -dy / 2, frame.width + dx, frame.height + dy);
  if (view.rays) drawRays(pen, view, frame);
}

function drawLine(pen: Pen, view: View, frame: Frame): void {
  const { scene, field, reference, part } = view;
  const [count] = scene.points;
  const across = (index: number): number => (frame.width * index) / (count - 1);
  const curve = (array: NumberArray, which: Part, colour: string, dashes: number[] = []): void => {
    const values = partOf(array, scene, which);
    trace(pen, count, across, (index) => frame.y(values[index]));
    [pen.strokeStyle, pen.lineWidth] = [colour, 1.2];
    pen.setLineDash(dashes);
    pen.stroke();
  };
  pen.fillStyle = `rgb(${NIGHT.join(' ')})`;
  pen.fillRect(0, 0, frame.width, frame.height);
  if (scene.medium) {
    const { values } = scene.medium;
    const level = scaleLinear(spanOf(values), [frame.height, 0.1 * frame.height]);
    trace(pen, count, across, (index) => level(values[index]));
    pen.lineTo(frame.width, frame.height);
    pen.lineTo(0, frame.height);
    pen.fillStyle = INK.medium;
    pen.fill();
  }
  if (view.rays) drawRays(pen, view, frame);
  if (field) curve(field, part, INK.wave);
  if (reference) curve(reference, reference.complex ? 'modulus' : part, INK.front, [4, 3]);
}

function drawAxes(pen: Pen, { scene }: View, { x, y, width, height }: Frame): void {
  const label = (scale: Scale, value: number): string =>
    scale.domain().some((end) => Math.abs(end) >= 5000) && value !== 0 ? `${brief(value / 1000)}k` : brief(value);
  [pen.fillStyle, pen.textAlign, pen.textBaseline] = [INK.label, 'center', 'top'];
  for (const value of x.ticks(width / 70)) {
    pen.fillRect(x(value) - 0.5, height, 1, 3);
    if (x(value) < width - 22) pen.fillText(label(x, value), x(value), height + 6);
  }
  pen.textAlign = 'right';
  pen.fillText(scene.axisNames[0].length > 1 ? 'no.' : scene.axisNames[0], width, height + 6);
  pen.textBaseline = 'middle';
  for (const value of y.ticks(height / 55)) {
    pen.fillRect(-3, y(value) - 0.5, 3, 1);
    pen.fillText(label(y, value), -5, y(value), MARGIN.left - 5);
  }
  pen.fillText(scene.axisNames[1] ?? 'u', -5, -13);
}

function drawKey(pen: Pen, { scene, peak, part, field, reference }: View, { width }: Frame): void {
  const [low, high] = scene.medium ? spanOf(scene.medium.values).map((end) => brief(Number(end.toPrecision(4)))) : [];
  let room = width;
  if (scene.points.length === 1) {
    if (reference) pen.fillText('- - reference', width, -10);
    room -= 80;
  } else if (field) {
    const [top, bottom] = [brief(Number(peak.toPrecision(2))), part === 'real' ? '±' : '0'];
    const end = width - pen.measureText(top).width - 4;
    pen.fillText(top, width, -10);
    drawImage(pen, colourBar(part), end - 44, -14, 44, 8);
    pen.fillText(bottom, end - 47, -10);
    room = end - 62;
  }
  pen.textAlign = 'left';
  if (scene.medium) pen.fillText(`${scene.medium.name} ${low}–${high}`, 2, -10, room);
}

/** Draws at the canvas's width on the page, and sets its height. Both axes have one scale, within reason. */
export function drawView(canvas: HTMLCanvasElement, view: View): void {
  const { scene, peak, part } = view;
  const line = scene.points.length === 1;
  const [across, down] = boxSides(scene);
  const width = canvas.clientWidth - MARGIN.left - MARGIN.right;
  const aspect = line || scene.times.length === 0 ? 0.9 : Math.min(1.2, Math.max(0.6, down / across || 1));
  const height = Math.round(width * aspect);
  const pen = canvas.getContext('2d');
  if (!pen || width <= 0) return;
  canvas.width = Math.round(canvas.clientWidth * devicePixelRatio);
  canvas.height = Math.round((height + MARGIN.top + MARGIN.bottom) * devicePixelRatio);
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.translate(MARGIN.left, MARGIN.top);
  pen.font = '11px system-ui, sans-serif';

  const heights = line ? [(part === 'real' ? -1.1 : -0.03) * peak, 1.1 * peak] : [scene.min[1], scene.max[1]];
  const x = scaleLinear([scene.min[0], scene.max[0]], [0, width]);
  const frame = { x, y: scaleLinear(heights, scene.downward ? [0, height] : [height, 0]), width, height };
  pen.save();
  pen.rect(0, 0, width, height);
  pen.clip();
  (line ? drawLine : drawPlane)(pen, view, frame);
  pen.restore();
  drawAxes(pen, view, frame);
  drawKey(pen, view, frame);
}
