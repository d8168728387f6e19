import { expectString, wrongType } from '../../base/arguments';
import { callable } from '../../base/callable';
import { joinExpanded, splitExpanded } from '../../base/names';
import { bind } from '../../base/signature';

type QNameSource = string | QName | { readonly tag: string } | null;

class QualifiedName {
  /** The name as `{uri}local`. */
  readonly text: string;

  constructor(textOrUri: QNameSource, tag?: string | null) {
    [textOrUri, tag] = bind('QName(text_or_uri|text_or_uri_or_element, tag)', arguments);
    const first = (textOrUri as { tag?: string } | null)?.tag ?? textOrUri ?? (tag ? '' : null);
    const text = nameOf('The first argument of QName', first);
    // As in lxml, an element or a QName lends its namespace, and `null` is none.
    const uri = typeof textOrUri === 'string' ? text : splitExpanded(text)[0];
    const local = tag && expectString('The tag of a QName', tag);
    this.text = !local ? text : textOrUri === '' ? `{}${local}` : joinExpanded(uri, local);
  }

  /** The name without its namespace. */
  get localname(): string {
    return splitExpanded(this.text)[1];
  }

  /** The namespace, or `null` if the name has none. */
  get namespace(): string | null {
    return splitExpanded(this.text)[0] || null;
  }

  /** The same as {@link QName.text}. */
  toString(): string {
    return this.text;
  }
}

/**
 * A name with a namespace. It can stand wherever a tag or an attribute name can. As an attribute's
 * value, it is written with a prefix, and that prefix is declared.
 */
export interface QName extends QualifiedName {}

/** Makes a {@link QName}, with or without `new`. */
export interface QNameConstructor {
  /** From `{uri}local`, from a URI and a local name, or from an element's tag or namespace. */
  new (textOrUri: QNameSource, tag?: string | null): QName;
  /** From `{uri}local`, from a URI and a local name, or from an element's tag or namespace. */
  (textOrUri: QNameSource, tag?: string | null): QName;
  readonly prototype: QName;
}

/** A name with a namespace: `QName('{uri}local')`, `QName(uri, 'local')` or `QName(element)`. */
export const QName: QNameConstructor = callable('QName', QualifiedName);

/** The text of a name that is given as a string or a {@link QName}. */
export function nameOf(what: string, name: unknown): string {
  if (typeof name === 'string') return name;
  if (name instanceof QualifiedName) return name.text;
  throw wrongType(what, 'a string or a QName', name);
}
