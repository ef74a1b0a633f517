export * from '@frozenwave/reference-spectral';
