import { serveSolver } from 'frozenwave/browser';
import { equations } from 'frozenwave/equations';
import { fga } from 'frozenwave/fga';
import { integrators } from 'frozenwave/integrators';
import { media } from 'frozenwave/media';

serveSolver([equations(), media(), integrators(), fga()]);
