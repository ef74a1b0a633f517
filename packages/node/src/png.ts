import { readFile } from 'node:fs/promises';

type Rendered = { readonly width: number; readonly height: number; readonly pixels: Uint8Array; asPng(): Uint8Array };
type Renderer = <T>(svg: string, zoom: number, read: (image: Rendered) => T) => T;

/** Row by row from the top. */
export interface Pixels {
  readonly width: number;
  readonly height: number;
  readonly rgba: Uint8Array;
}

/** Plots bring images that fit the pixels, and smoothing them again would take most of the time. */
const NEAREST_PIXEL = 1;

let renderer: Promise<Renderer> | undefined;

async function loadRenderer(): Promise<Renderer> {
  const [{ initWasm, Resvg }, { createRequire }] = await Promise.all([
    import('@resvg/resvg-wasm'),
    import('node:module'),
  ]);
  const [wasm, font] = await Promise.all([
    readFile(createRequire(import.meta.url).resolve('@resvg/resvg-wasm/index_bg.wasm')),
    readFile(new URL('generated/DejaVuSans.ttf', import.meta.url)),
  ]);
  // The host may use resvg too, and it refuses to start twice.
  await initWasm(wasm).catch((error: Error) => {
    if (!/already initialized/i.test(error.message)) throw error;
  });
  return (svg, zoom, read) => {
    const picture = new Resvg(svg, {
      imageRendering: NEAREST_PIXEL,
      fitTo: { mode: 'zoom', value: zoom },
      font: { fontBuffers: [font] },
    });
    try {
      const image = picture.render();
      const output = read(image);
      image.free();
      return output;
    } finally {
      picture.free();
    }
  };
}

/** Draws an SVG as a PNG, with `zoom` pixels for each CSS pixel. The renderer is loaded on first use. */
export async function svgToPng(svg: string, zoom = 1.5): Promise<Uint8Array> {
  return (await (renderer ??= loadRenderer()))(svg, zoom, (image) => image.asPng());
}

export async function svgToPixels(svg: string, zoom: number): Promise<Pixels> {
  return (await (renderer ??= loadRenderer()))(svg, zoom, ({ width, height, pixels }) => ({
    width,
    height,
    rgba: pixels,
  }));
}
