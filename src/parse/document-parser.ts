import { C14NWriterTarget } from '../serialize/c14n/target';
import { DocumentRecord, type Side } from '../tree/document-record';
import { type Element, iselement } from '../tree/element';
import type { NameMode } from './check/namespaces';
import type { UnreadEntities } from './dtd/entities';
import type { ParserSettings } from './parser-options';
import { Reader, type ReaderSetup } from './reader';
import { type Observer, type ParserTarget, TargetDriver } from './targets/target';
import { TreeBuilder } from './targets/tree-builder';
import { BlankRemover, SectionKeeper } from './targets/tree-options';

/** What one call adds to a parser's own settings. */
export interface Wiring {
  observer?: Observer;
  /** Whether the caller takes the document piece by piece, so that it may be of any size. */
  isStreamed?: boolean;
  /** Whether the input is content in place of a document: any nodes and text, with any prefixes. */
  isContent?: boolean;
  /** By default such a reference is refused, with the advice that suits an `XMLParser`. */
  unread?: UnreadEntities;
}

/** Gives the root the record of its document. */
class RecordKeeper implements Observer {
  private readonly record = new DocumentRecord();
  private hasRoot = false;

  constructor(
    private readonly reader: Reader,
    private readonly isKeptWhole: boolean,
  ) {}

  start(node: unknown): void {
    if (this.hasRoot) return;
    this.hasRoot = true;
    if (!iselement(node)) return;
    const { decoder, filename, checker, recovery } = this.reader;
    node._document = this.record;
    this.record.repairs = recovery?.log ?? [];
    this.record.facts = { encoding: decoder.encodingName, URL: filename, ...checker.facts };
    this.record.doctypeWithSubset = checker.doctypeWithSubset;
  }

  aside(side: Side, node: Element): void {
    // A stream does not keep them, since it may have any number.
    if (this.isKeptWhole) this.record.read(side, node);
  }
}

function nameModeFor(target: ParserTarget, settings: ParserSettings, isContent: boolean): NameMode {
  // Canonical XML needs real namespaces.
  if (target instanceof C14NWriterTarget) return 'resolved';
  if (settings.resolve_namespaces === false) return 'unresolved';
  if (isContent) return 'snippet';
  return settings.resolve_namespaces || settings.recover ? 'resolved' : 'suggesting';
}

/** All the state of reading one document: a reader, wired to a target and to those who watch. */
export class DocumentParser {
  readonly reader: Reader;
  readonly driver: TargetDriver;

  constructor(
    readonly target: ParserTarget,
    settings: ParserSettings,
    input: Pick<ReaderSetup, 'limits' | 'encoding' | 'suppliedEntities'>,
    { observer, isStreamed = false, isContent = false, unread = 'advise recover' }: Wiring,
  ) {
    const observers: Observer[] = [];
    const isKeptWhole = target instanceof TreeBuilder && !isStreamed;
    const recovers = settings.recover ?? false;
    this.driver = new TargetDriver(target, settings, observers);
    this.reader = new Reader(this.driver, {
      limits: input.limits,
      encoding: input.encoding,
      suppliedEntities: input.suppliedEntities,
      recovers,
      isKeptWhole,
      isContent,
      nameMode: nameModeFor(target, settings, isContent),
      unread,
    });
    if (!isContent) observers.push(new RecordKeeper(this.reader, isKeptWhole));
    if (settings.remove_blank_text) observers.push(new BlankRemover(isStreamed));
    if (settings.strip_cdata === false) observers.push(new SectionKeeper());
    if (observer) observers.push(observer);
  }

  /** Ends the document, and returns what the target makes of it. */
  close(): unknown {
    this.reader.close();
    this.driver.close();
    return this.target.close?.();
  }
}
