export { finiteDifferences, MESH_FIELD, type MeshField } from '@frozenwave/reference-fd';
