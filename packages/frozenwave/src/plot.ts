export * from '@frozenwave/plot';
