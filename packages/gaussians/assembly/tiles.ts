// asc float32: --use SINGLE=1
// asc float64: --use SINGLE=0
// The inner functions are exported so that they are not inlined: an engine optimises a function between its calls.
export { addDisc, addGaussians, setFactor } from './parts/sample';
export { copyStrided, evaluate, fold, tabulate } from './parts/series';
export { measure, partition } from './parts/sort';
