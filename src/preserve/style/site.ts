import type { Format, TagFormat } from '../../tree/whitespace/formatting';
import type { Escaper } from '../../serialize/escaper';
import type { SourceDocument } from '../record/source-document';
import { LINE_END } from '../record/pieces';
import type { Question } from './file-style';
import type { Precedents } from './precedents';

/** What it takes to write text into a document. */
export interface TextSetting {
  escaper: Escaper;
  newline: string;
  precedents: Precedents;
  /** The document that the element was read from, or for a new one, the one that is written. */
  source: SourceDocument;
  /** Whether the output declares the source's entities too. */
  keepsDtd: boolean;
  /** Whether the references that a document left unread mean the same in the output. */
  keepsUnreadOf: (source: SourceDocument) => boolean;
}

/** Where an element stands in the output. */
export interface Site extends TextSetting {
  /** How its line starts, or `null` if it does not start one or stands in prose. */
  line: string | null;
  /** The indentation of one level around here. */
  step: string;

  /** Whether it has left its place in the source, and whether it came from another document. */
  isMoved: boolean;
  /** How `indent` has laid out its content, or would have, going by its ancestors. */
  format: Format | undefined;
  /** Whether `indent` has chosen its line, so that the lines inside its tags follow. */
  isIndented: boolean;
  /** What `format` asks of its attributes, if it has chosen its line. */
  tagFormat: TagFormat | null;
  isForeign: boolean;
  /** Respells markup from another document for this one's version of XML. */
  inOwnVersion: (raw: string) => string;
}

/** Source text for the output, with the line ends of the document that it has come to. */
export function withOwnLineEnds(
  raw: string,
  { isForeign, newline, inOwnVersion }: Pick<Site, 'isForeign' | 'newline' | 'inOwnVersion'>,
): string {
  return isForeign ? inOwnVersion(raw).replace(LINE_END, newline) : raw;
}

const DEFAULT_STEP = '  ';

/** Many files indent every level but the first, so the root is no example. */
const stepBelowRoot: Question<string> = (example) => (example.parent ? example.step : undefined);

/** The indentation of one level, inside an element that does not show its own. */
export function stepInside({ precedents, step }: Site): string {
  const inLike = precedents.ofLike(stepBelowRoot);
  if (inLike !== undefined) return inLike;
  return step !== '' ? step : (precedents.ofAll(stepBelowRoot) ?? DEFAULT_STEP);
}
