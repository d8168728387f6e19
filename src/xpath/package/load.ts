/** Loads the `xpath` package on first use. The browser build takes `load.browser.ts` in its place. */
import type { Package } from './api';

let loaded: Package | undefined;

export const xpathPackage = (): Package => (loaded ??= require('xpath') as Package);
