/** Stands in for `load.ts` where there is no `require`. */
import xpath from 'xpath';
import type { Package } from './api';

export const xpathPackage = (): Package => xpath as unknown as Package;
