import { expect, it } from 'vitest';
import { svgToPng } from './png.js';

const draw = async (text: string): Promise<string> => {
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="24" height="24"><text x="2" y="18" font-family="DejaVu Sans" font-size="16">${text}</text></svg>`;
  return Buffer.from(await svgToPng(svg, 1)).toString('base64');
};

it('has a glyph for each kind of sign that labels hold', async () => {
  const missing = [await draw('\u4e2d'), await draw('')];
  for (const sign of 'aéłệµμΩЖ×−±°≈≤√∞∂∇²⁻⁴₁ₓᵢ→ℏ…–') expect(missing, sign).not.toContain(await draw(sign));
});
