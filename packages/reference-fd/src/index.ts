export { MESH_FIELD, type MeshField } from './mesh-field.js';
export { finiteDifferences } from './plugin.js';
