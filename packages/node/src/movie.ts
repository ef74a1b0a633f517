// Animated GIF and PNG files, written a frame at a time.
import { ComputationError, InputError, suggest } from '@frozenwave/core';
import type { Movie } from '@frozenwave/plot';
import { type Pixels, svgToPixels, svgToPng } from './png.js';

export interface MovieFormat {
  /** `gif` (the default) plays everywhere, and `png` keeps every colour. */
  readonly format?: 'gif' | 'png';
  /** Frames a second; 12 by default. */
  readonly fps?: number;
}

/** A GIF counts its delays in hundredths of a second, and browsers slow down any below two. */
const [LEAST_FPS, MOST_FPS] = [0.1, 50];

export function checkMovieFormat({ format = 'gif', fps = 12 }: MovieFormat): Required<MovieFormat> {
  if (format !== 'gif' && format !== 'png')
    throw new InputError('format', `is unknown. ${suggest(String(format), ['gif', 'png'])}`);
  if (!(fps >= LEAST_FPS && fps <= MOST_FPS))
    throw new InputError('fps', `is ${fps}, but must be from ${LEAST_FPS} to ${MOST_FPS}.`);
  return { format, fps };
}

function checkSameSize(first: readonly number[], size: readonly number[], index: number): void {
  if (String(size) !== String(first))
    throw new ComputationError(
      `Frame ${index} has ${size.join(' x ')} pixels, and the first has ${first.join(' x ')}.`,
    );
}

/** A GIF has 256 indices. The last stands for a pixel that stays as it was. */
const UNCHANGED = 255;
const KEEP_EARLIER_FRAME = 1;
/** Always in the palette, from white down: the medium's shades are finer than the quantiser's bins. */
const GREYS = Array.from({ length: 40 }, (_, index) => Array<number>(3).fill(255 - 3 * index));

/** One palette for all frames, so that no colour flickers. Each frame's colour bar holds the whole scale. */
async function* gifChunks(movie: Movie, fps: number): AsyncGenerator<Uint8Array> {
  const { GIFEncoder, nearestColorIndex, quantize } = await import('gifenc');
  const pixelsAt = async (index: number): Promise<Pixels> => svgToPixels(await movie.frame(index), movie.zoom);
  const { rgba: typical, width, height } = await pixelsAt(movie.count >> 1);
  const palette = [...GREYS, ...quantize(typical, UNCHANGED - GREYS.length)];
  /** For each 24-bit colour, its index plus one. */
  const known = new Uint8Array(2 ** 24);
  const shown = new Uint8Array(width * height).fill(UNCHANGED);
  const encoder = GIFEncoder();
  for (let index = 0; index < movie.count; index++) {
    const { rgba, ...size } = await pixelsAt(index);
    checkSameSize([width, height], [size.width, size.height], index);
    const changes = new Uint8Array(shown.length);
    for (let pixel = 0, at = 0; pixel < shown.length; pixel++, at += 4) {
      const colour = (rgba[at] << 16) | (rgba[at + 1] << 8) | rgba[at + 2];
      const entry = (known[colour] ||= 1 + nearestColorIndex(palette, [rgba[at], rgba[at + 1], rgba[at + 2]])) - 1;
      changes[pixel] = entry === shown[pixel] ? UNCHANGED : entry;
      shown[pixel] = entry;
    }
    encoder.writeFrame(changes, width, height, {
      palette:
        index === 0 ? Array.from({ length: UNCHANGED + 1 }, (_, entry) => palette[entry] ?? GREYS[0]) : undefined,
      delay: 1000 / fps,
      transparent: index > 0,
      transparentIndex: UNCHANGED,
      dispose: KEEP_EARLIER_FRAME,
    });
    if (index === movie.count - 1) encoder.finish();
    yield encoder.bytes();
    encoder.stream.reset();
  }
}

const PNG_SIGNATURE_BYTES = 8;

function bigEndian(...numbers: number[]): Buffer {
  const bytes = Buffer.alloc(4 * numbers.length);
  numbers.forEach((value, index) => bytes.writeUInt32BE(value, 4 * index));
  return bytes;
}

function* chunksOfPng(png: Buffer): Generator<{ type: string; data: Buffer }> {
  for (let at = PNG_SIGNATURE_BYTES; at < png.length; at += 12 + png.readUInt32BE(at))
    yield { type: png.toString('latin1', at + 4, at + 8), data: png.subarray(at + 8, at + 8 + png.readUInt32BE(at)) };
}

/** An APNG holds the compressed data of each frame's own PNG: that of the first as IDAT, and the others as fdAT. */
async function* apngChunks(movie: Movie, fps: number): AsyncGenerator<Uint8Array> {
  const { crc32 } = await import('node:zlib');
  const chunk = (type: string, ...data: Buffer[]): Buffer => {
    const body = Buffer.concat([Buffer.from(type, 'latin1'), ...data]);
    return Buffer.concat([bigEndian(body.length - 4), body, bigEndian(crc32(body))]);
  };
  // The delay is a fraction of two 16-bit numbers. The two zero bytes after it ask for no disposal and no blending.
  const timing = Buffer.concat([bigEndian(Math.round(1000 / fps) * 2 ** 16 + 1000), Buffer.alloc(2)]);
  let [sequence, first]: [number, number[] | undefined] = [0, undefined];
  for (let index = 0; index < movie.count; index++) {
    const png = Buffer.from(await svgToPng(await movie.frame(index), movie.zoom));
    const [header, ...rest] = chunksOfPng(png);
    const size = [0, 4].map((at) => header.data.readUInt32BE(at));
    checkSameSize((first ??= size), size, index);
    if (index === 0)
      yield* [
        png.subarray(0, PNG_SIGNATURE_BYTES),
        chunk('IHDR', header.data),
        chunk('acTL', bigEndian(movie.count, 0)),
      ];
    yield chunk('fcTL', bigEndian(sequence++, ...size, 0, 0), timing);
    for (const { data } of rest.filter(({ type }) => type === 'IDAT'))
      yield index === 0 ? chunk('IDAT', data) : chunk('fdAT', bigEndian(sequence++), data);
  }
  yield chunk('IEND');
}

/** The bytes of a movie that loops, piece by piece, as `fs.promises.writeFile` takes them. One frame is held at a time. */
export function encodeMovie(movie: Movie, options: MovieFormat = {}): AsyncIterable<Uint8Array> {
  const { format, fps } = checkMovieFormat(options);
  return format === 'gif' ? gifChunks(movie, fps) : apngChunks(movie, fps);
}
