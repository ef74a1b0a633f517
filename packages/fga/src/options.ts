import { numeric } from '@frozenwave/core';
import * as z from 'zod';

const positive = numeric(z.number().positive());
const whole = (most: number) => numeric(z.int().min(1).max(most));
const spatialMesh = z.strictObject({ min: z.array(numeric()), step: positive, points: whole(1e6) });

export const fgaOptions = z.strictObject({
  launch: z
    .enum(['auto', 'fan', 'lattice'])
    .default('auto')
    .describe(
      'How a point source starts: as a fan of rays, on a lattice, or as whichever has the smaller estimated error.',
    ),
  order: numeric(z.int().min(1).max(2))
    .optional()
    .describe('The order in the wavelength. By default 2 wherever the first order would miss the tolerance.'),
  aperture: numeric(z.number().min(0.01).max(1))
    .optional()
    .describe('For a fan: at the time t its Gaussians have the squared width aperture * t * speed^2 / omega.'),
  width: positive.optional().describe("The Gaussians' standard deviation, a length. The paper's is sqrt(epsilon)."),
  latticeStep: numeric(z.number().positive().max(3))
    .optional()
    .describe('h: Gaussians start h * width apart in position, and h / width apart in wavenumber.'),
  cutoff: numeric(z.number().min(1e-14).max(0.9))
    .optional()
    .describe('The fraction of the norm that the dropped, weakest Gaussians may carry.'),
  timeStep: positive.optional().describe('The longest step of the integrator.'),
  legs: whole(1000).optional().describe('Sum and decompose again to make this many equal legs.'),
  bands: whole(32).optional().describe('At most this many octave bands, each with its own width.'),
  split: z
    .enum(['second-order', 'wkb'])
    .default('second-order')
    .describe("How the data divide between the branches; `wkb` is the paper's first-order formula."),
  mesh: z
    .strictObject({
      q: spatialMesh,
      k: z.strictObject({ step: positive, eachSide: numeric(z.int().min(0).max(1e4)) }),
      y: spatialMesh,
    })
    .optional()
    .describe("The paper's meshes: centres q, wavenumbers k round the phase gradient, and quadrature points y."),
  maxGaussians: numeric(z.number().min(100))
    .default(3e7)
    .describe('The lattice is kept coarse enough for about this many Gaussians in a leg, with a warning.'),
});

export type FgaOptions = z.output<typeof fgaOptions>;
