export * from '@frozenwave/testing';
