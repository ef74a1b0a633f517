import { array, boolean, enum as oneOf, int, literal, number, strictObject, string, union } from 'zod';

/** The builders of zod that options need. A schema from a plugin's own copy of zod 4 works as well. */
export const z = { array, boolean, enum: oneOf, int, literal, number, strictObject, string, union };
