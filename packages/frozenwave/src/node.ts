export * from '@frozenwave/node';
