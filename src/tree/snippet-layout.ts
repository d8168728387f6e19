import type { Element } from './element';

/** The lines that a node had in the snippet that it came from. */
export interface SnippetLayout {
  /** Its start tag as it was typed, and the indentation of that line. */
  readonly startTag: string;
  readonly indent: string;
  /** Whether its content follows the start tag directly, and the next tag follows the node. */
  readonly touchesContent: boolean;
  readonly touchesNext: boolean;
}

export function snippetOf(node: Element | undefined): SnippetLayout | undefined {
  return node?._snippet ?? undefined;
}
