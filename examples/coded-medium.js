// A medium that is written in code and runs on all threads: frozenwave run PROBLEM --plugin ./examples/coded-medium.js
import { defineFunction, jetRows, z } from 'frozenwave';

const exponential = defineFunction({
  name: 'coded-medium.exponential',
  module: import.meta.url,
  create: ({ rate, dimension }) => ({
    arity: dimension,
    evaluate({ count, coordinates }, order, out) {
      // The rows of the value, of d/dx and of d2/dx2. All others are zero.
      const rows = [0, 1, 1 + dimension].slice(0, order + 1);
      out.fill(0, 0, count * jetRows(dimension, order));
      rows.forEach((row, power) => {
        for (let i = 0; i < count; i++) out[row * count + i] = rate ** power * Math.exp(rate * coordinates[i]);
      });
    },
  }),
});

export default {
  name: 'coded-medium',
  media: [
    {
      name: 'exponential',
      description: 'exp(rate x).',
      options: z.strictObject({ rate: z.number() }),
      create: ({ rate }, { dimension }) => exponential({ rate, dimension }),
    },
  ],
};
