// The model files that presets name. They are made here, so that a link to a preset needs no file.

/** Speeds in m/s on 121 by 61 points, 25 m apart: folded layers that get faster with depth, over a dome of salt. */
function foldedLayers(): string {
  const speedAt = (x: number, z: number): number => {
    const depth = z + 0.16 * z * Math.sin(x / 380 + 1);
    const inSalt = ((x - 2050) / 420) ** 2 + ((z - 1150) / 330) ** 2 < 1;
    return inSalt ? 3700 : 1800 + 260 * Math.floor(depth / 280);
  };
  const row = (i: number): string => Array.from({ length: 61 }, (_, j) => speedAt(25 * i, 25 * j)).join(' ');
  return `${Array.from({ length: 121 }, (_, i) => row(i)).join('\n')}\n`;
}

export const PRESET_MODELS: Readonly<Record<string, () => string>> = { 'folded-layers.txt': foldedLayers };
