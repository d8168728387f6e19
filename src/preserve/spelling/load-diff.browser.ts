/** Stands in for `load-diff.ts`, since a browser cannot load a package on demand. */
import { diffArrays } from 'diff/lib/diff/array.js';

export const diffPackage = (): { diffArrays: typeof diffArrays } => ({ diffArrays });
