import type { Element } from './element';

/** The lines that a node had in the snippet that it came from. */
export interface Pasted {
  /** Its start tag as it was typed, and the indentation of that line. */
  readonly startTag: string;
  readonly indent: string;
  /** Whether its content follows the start tag directly, and the next tag follows the node. */
  readonly touchesContent: boolean;
  readonly touchesNext: boolean;
}

export function pastedOf(node: Element | undefined): Pasted | undefined {
  return node?._naming?.pasted;
}
