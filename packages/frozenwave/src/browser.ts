export * from '@frozenwave/browser';
