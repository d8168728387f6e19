import type { Attributes } from '../tree/attributes';
import type { NamespaceInfo } from '../tree/names/scope';

/** Takes a document's events, once they are checked and resolved. */
export interface Listener {
  doctype(name: string, publicId: string | null, systemId: string | null): void;
  /** The comments and PIs since `doctype` were those of its subset. */
  endDoctype(): void;
  startNamespace(prefix: string, uri: string): void;
  endNamespace(prefix: string): void;
  start(
    tag: string,
    attributes: Attributes | null,
    namespaceInfo: NamespaceInfo,
    line: number,
  ): void;
  end(tag: string): void;
  /** One run of text may come in several calls. */
  text(text: string): void;
  cdata(text: string): void;
  comment(text: string): void;
  instruction(target: string, data: string): void;
  /** Around the events of an entity that has markup in it. Entities inside it are not reported. */
  enterEntity(): void;
  leaveEntity(): void;
}
