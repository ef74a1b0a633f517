export * from './gaussian-sum.js';
