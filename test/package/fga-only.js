import { Solver } from 'frozenwave/core';
import { equations } from 'frozenwave/equations';
import { fga } from 'frozenwave/fga';
import { integrators } from 'frozenwave/integrators';
import { media } from 'frozenwave/media';

globalThis.solver = new Solver([equations(), media(), integrators(), fga()]);
