/**
 * What the tree carries for the preserving writer's layout. A source has lines that the tree does not
 * show, with comments and wrapped tags, so `indent` leaves a note from which the writer lays those out.
 */
import type { Element, Origin } from '../element';
import type { Lookups } from '../names/lookups';

/** How `indent` has laid out the content of one element. */
export interface Format {
  /** The line end and indentation before its end tag. */
  readonly line: string;
  /** What its children are indented by. */
  readonly space: string;
  readonly keepsBlankLines: boolean;
  /** Whether what shares a line may be parted. */
  readonly addsLines: boolean;
  /** Whether the script named its level, which then holds wherever it stands. */
  readonly hasFixedLevel: boolean;
}

/** How `format` lays out the attributes of a start tag. */
export interface TagFormat {
  /** One level, and what it was before, if the file showed that. */
  readonly space: string;
  readonly oldSpace: string | undefined;
  /** A tag with a longer line is wrapped. */
  readonly width: number | undefined;
}

/** The whitespace before a child or an end tag. */
export interface Spacing {
  hasBlankLine: boolean;
  /** The references to unread entities that stand in it. */
  blockEntities: readonly string[];
  /** Whether it is part of an entity, whose reference would be lost if it changed. */
  isInEntity: boolean;
  /** Whether it has no line break, and must not get one. */
  staysJoined?: boolean;
}

export interface FormattableOrigin extends Origin {
  /** The spacing before each child and before the end tag, or `null` if the content must stay as it is. */
  spacingsOf(element: Element, lookups: Lookups): Spacing[] | null;
  /** The same origin, with the note for the writer. */
  formatted(format: Format): Origin;
}

export const hasBlankLine = (text: string | null): boolean =>
  /(?:\r\n|\r(?!\n)|\n)[ \t]*[\r\n]/.test(text ?? '');

/** The lines that a node had in the snippet that it came from. */
export interface SnippetLayout {
  /** Its start tag as it was typed, and the indentation of that line. */
  readonly startTag: string;
  readonly indent: string;
  /** Whether its content follows the start tag directly, and the next tag follows the node. */
  readonly touchesContent: boolean;
  readonly touchesNext: boolean;
  /** Whether its text, and its tail, have a reference or CDATA, so that their whitespace is meant. */
  readonly spellsText: boolean;
  readonly spellsTail: boolean;
  /** Whether the whole snippet was on one line, and so asks for no layout of its own. */
  readonly isOneLine: boolean;
}

export function snippetOf(node: Element | undefined): SnippetLayout | undefined {
  return node?._snippet ?? undefined;
}
