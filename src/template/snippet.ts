/** Reads a template's markup into nodes that remember how it was laid out. */

import { forScripts, withHints } from '../base/hints';
import { isBlank } from '../base/node';
import { Fault } from '../parse/errors';
import type { Token } from '../parse/listener';
import type { Observer } from '../parse/targets/target';
import { TreeBuilder } from '../parse/targets/tree-builder';
import { type ReadOptions, XMLParser } from '../parse/xml-parser';
import { indentOf, lineStartBefore } from '../preserve/record/line-starts';
import type { Element } from '../tree/element';
import { ownDeclarations } from '../tree/names/declared';
import type { NamespaceInfo } from '../tree/names/scope';
import type { SnippetLayout } from '../tree/whitespace/formatting';
import { hasLineEnd } from '../tree/whitespace/prose';

/** Records each node's layout, and refuses text or extra nodes at the top level of a snippet. */
class SnippetObserver implements Observer {
  private readonly open: Element[] = [];
  private hasNode = false;
  /** The indentation that the last text ended with, if it started a line. */
  private indent = '';
  /** The node whose text, or tail, is being read. */
  private owner: [node: Element, flag: 'spellsText' | 'spellsTail'] | null = null;

  constructor(
    private readonly isSingle: boolean,
    private readonly isOneLine: boolean,
  ) {}

  start(node: unknown, token: Token): void {
    this.note(node as Element, token, true);
    this.open.push(node as Element);
  }

  end(): void {
    this.owner = [this.open.pop() as Element, 'spellsTail'];
  }

  leaf(kind: string, node: unknown, token: Token): void {
    if (kind !== 'cdata' || node) return this.note(node as Element, token, false);
    this.noteSpelling(token);
  }

  text(text: string, token: Token): void {
    // A placeholder in a fragment may turn out to be elements, so it is checked after filling.
    if (!isBlank(this.isSingle ? text : text.replace(/\p{Co}/gu, '')))
      this.expectPlaceForText(token);
    this.indent = indentOf(lineStartBefore(text, text.length) ?? this.indent);
    if (token.markup.includes('&#')) this.noteSpelling(token);
  }

  private noteSpelling(token: Token): void {
    this.expectPlaceForText(token);
    if (!this.owner) return;
    const [node, flag] = this.owner;
    node._snippet = { ...(node._snippet as SnippetLayout), [flag]: true };
  }

  private note(node: Element, token: Token, isElement: boolean): void {
    if (this.open.length === 0 && this.isSingle && (this.hasNode || !isElement)) {
      this.refuse(
        'The template must be one element. For other nodes beside it, use fragment',
        token.start,
      );
    }
    this.hasNode = true;
    node._snippet = {
      startTag: isElement ? token.markup : '',
      indent: this.indent,
      touchesContent: false,
      touchesNext: false,
      spellsText: false,
      spellsTail: false,
      isOneLine: this.isOneLine,
    };
    this.owner = [node, isElement ? 'spellsText' : 'spellsTail'];
    // A snippet's namespace declarations are written even if unused, like those of an nsmap.
    const prefixes = ownDeclarations(node).map(([prefix]) => prefix);
    if (prefixes.length > 0)
      node._namespaces = { ...(node._namespaces as NamespaceInfo), chosen: new Set(prefixes) };
    // A line number from the snippet would be mistaken for one in the file that gets the node.
    node._line = 0;
  }

  private expectPlaceForText(token: Token): void {
    if (this.open.length > 0 || (this.hasNode && !this.isSingle)) return;
    this.refuse(
      'This text is in no element. Put it in one, or assign it to a text or a tail',
      token.end,
    );
  }

  private refuse(cause: string, offset: number): never {
    throw new Fault('outside-root', cause, offset);
  }
}

function noteNeighbours(holder: Element): void {
  for (const node of holder.iterdescendants()) {
    const touchesContent = node.text === null && node.length > 0;
    const touchesNext = node.tail === null && node !== holder[-1];
    node._snippet = { ...(node._snippet as SnippetLayout), touchesContent, touchesNext };
  }
}

/** A nameless parent with the nodes of a snippet. `isSingle` asks for exactly one element. */
export function readSnippet(
  text: string,
  isSingle: boolean,
  { insert_cdata, resolve_namespaces }: ReadOptions,
): Element {
  if (/^\s*<\?xml\s/.test(text)) {
    const hint = forScripts(' To get one, write with xml_declaration: true.');
    throw withHints(new TypeError(`A snippet has no XML declaration.${hint.words}`), hint);
  }
  const builder = new TreeBuilder({ insert_comments: true, insert_pis: true, insert_cdata });
  const holder = builder.start('');
  const observer = new SnippetObserver(isSingle, !hasLineEnd(text.trim()));
  const { reader } = new XMLParser({ target: builder, resolve_namespaces })._open({
    observer,
    isContent: true,
    unread: 'refused',
  });
  reader.write(text);
  reader.close();
  builder.end();
  if (isSingle && holder.length === 0) throw new TypeError('The template has no element.');
  noteNeighbours(holder);
  return holder;
}

/** The indentation that the script has given to all the markup. */
export function marginOf(text: string): string {
  const indents = text.match(/(?<=[\r\n])[ \t]*(?=<)/g) ?? [''];
  return indents.reduce((least, indent) => (indent.length < least.length ? indent : least));
}

/** Takes a margin off the lines of some whitespace, or of a comment. */
export function withoutMargin(text: string, margin: string): string {
  return text.replaceAll(`\n${margin}`, '\n');
}
