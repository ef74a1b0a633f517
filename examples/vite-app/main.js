import { WorkerSolver } from 'frozenwave/browser';

const problem = {
  epsilon: '1/512',
  medium: { speed: '1 - 0.3*exp(-6*((x - 0.6)^2 + (y - 0.05)^2))' },
  initial: {
    type: 'wkb',
    amplitude: 'exp(-50*(x^2 + y^2))',
    phase: 'x',
    support: { min: [-0.55, -0.55], max: [0.55, 0.55] },
  },
  times: [1.4],
  grid: { min: [0.8, -0.3], max: [1.4, 0.3], points: [513, 513] },
};

const solver = new WorkerSolver(() => new Worker(new URL('./worker.js', import.meta.url), { type: 'module' }));
solver.events.on('progress', (fraction) => (document.querySelector('progress').value = fraction));

/** The real part. Complex values are interleaved, and y runs fastest. */
function draw({ shape: [columns, rows], values }) {
  const image = new ImageData(columns, rows);
  for (let i = 0; i < columns; i++) {
    for (let j = 0; j < rows; j++) {
      const u = 160 * values[2 * (i * rows + j)];
      image.data.set([255 + u, 255 - Math.abs(u), 255 - u, 255], 4 * ((rows - 1 - j) * columns + i));
    }
  }
  document.querySelector('canvas').getContext('2d').putImageData(image, 0, 0);
}

const output = document.querySelector('output');
let controller;
document.querySelector('#cancel').onclick = () => controller?.abort();
document.querySelector('#solve').onclick = async () => {
  controller?.abort();
  controller = new AbortController();
  try {
    const { snapshots, record } = await solver.solve(problem, { signal: controller.signal });
    draw(snapshots[0]);
    output.value = `Solved in ${record.timings.total.toFixed(2)} s.`;
  } catch (error) {
    output.value = error.message;
  }
};
