export { svgToPng } from './png.js';
export { nodeThreads } from './threads.js';
