// To second order a Gaussian's amplitude is a exp(b). The difference a (exp(b) - 1) is small, so it is summed apart, on a
// much coarser lattice.
import type { RayBundle } from '@frozenwave/rays';
import { CorrectionSum, StencilRays, type StencilSetting } from '../estimate/stencil-rays.js';
import { type Amplitudes, firstOrderAmplitudes } from './amplitude.js';

export function correctionAmplitudes(rays: RayBundle, setting: StencilSetting): Amplitudes {
  const { stride, state } = rays;
  const leading = firstOrderAmplitudes(rays, setting.branch, setting.width);
  const centres = { count: stride, coordinates: state };
  const stencils = new StencilRays(setting, centres);
  const newSum = (): CorrectionSum => new CorrectionSum(stencils.terms(stencils.at(0), setting.width));
  let sum = newSum();
  return {
    gains: (at) => leading.gains(at),
    restart() {
      leading.restart();
      stencils.restart(centres);
      sum = newSum();
    },
    follow(time) {
      leading.follow(time);
      stencils.rays.advance(time, { step: time });
      sum.add(time, stencils.terms(stencils.at(time), setting.width));
    },
    write(at, out, later = 0) {
      leading.write(at, out);
      for (let ray = 0; ray < stride; ray++) {
        const [bRe, bIm] = [0, 1].map((part) => sum.values[2 * ray + part] + later * sum.rates[2 * ray + part]);
        // Where b is not small it says nothing, so it is damped. A ray whose stencil is lost gets no correction.
        const damping = 1 / (1 + (bRe * bRe + bIm * bIm) ** 2);
        const size = Math.exp(damping * bRe);
        const [re, im] = [size * Math.cos(damping * bIm) - 1 || 0, size * Math.sin(damping * bIm) || 0];
        [out[ray], out[stride + ray]] = [
          out[ray] * re - out[stride + ray] * im,
          out[ray] * im + out[stride + ray] * re,
        ];
      }
    },
  };
}
