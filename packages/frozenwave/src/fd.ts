export { finiteDifferences } from '@frozenwave/reference-fd';
