export { Solver } from '@frozenwave/core';
