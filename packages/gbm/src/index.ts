export { gbm } from './plugin.js';
