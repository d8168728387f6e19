/** Loads `diff` on first use, which most edits never reach. The browser build takes `load-diff.browser.ts` in its place. */
import type * as Diff from 'diff/lib/diff/array.js';

export const diffPackage = (): typeof Diff => require('diff/lib/diff/array.js') as typeof Diff;
