import { createSolver } from 'frozenwave';
import { figureSvg } from 'frozenwave/plot';

globalThis.app = { solver: createSolver(), figureSvg };
