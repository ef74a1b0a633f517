export { finiteDifferences } from './plugin.js';
