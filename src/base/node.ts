/** The tags of the three kinds of node that are not elements. */
export const COMMENT_TAG = '#comment';
export const PI_TAG = '#pi';
export const CDATA_TAG = '#cdata';

/** Whether the tag is that of a comment, a processing instruction or a CDATA section. */
export function isSpecialTag(tag: string): boolean {
  return tag === COMMENT_TAG || tag === PI_TAG || tag === CDATA_TAG;
}

/** Whether the node is a comment or a PI, whose text is no part of the document's. */
export const isAnnotation = ({ tag }: { tag: string }): boolean =>
  tag === COMMENT_TAG || tag === PI_TAG;

/**
 * All that the query layers know of a tree. The two collections stay `null` until there is
 * something to hold, and reading them here allocates nothing.
 */
export interface TreeNode<Node> {
  readonly tag: string;
  readonly text: string | null;
  readonly tail: string | null;
  readonly _attrib: Readonly<Record<string, string>> | null;
  readonly _children: readonly Node[] | null;
}

/** The value of an attribute. Users may supply the object, so inherited keys must not count. */
export function attributeOf(node: TreeNode<unknown>, key: string): string | null {
  const attributes = node._attrib;
  if (attributes === null) return null;
  const value = attributes[key];
  return value === undefined || !Object.hasOwn(attributes, key) ? null : value;
}

/** Splits a processing instruction's `text` into its target and its data. */
export function splitInstruction(text: string): [target: string, data: string] {
  const separator = text.search(/[ \t\r\n]/);
  return separator < 0 ? [text, ''] : [text.slice(0, separator), text.slice(separator + 1)];
}

/** Whether the text is missing or only XML's whitespace, which a no-break space is not. */
export function isBlank(text: string | null): boolean {
  return !text || !/[^ \t\r\n]/.test(text);
}

/** What one query needs to know of names. The tree answers, so every kind of query has one rule. */
export interface QueryNames<Node> {
  /** The name as `{uri}local`, as it will be written at this node. An undeclared prefix stays. */
  resolve(node: Node, name: string, isTag: boolean): string;
  /** The value of the attribute of this name, under any of its keys. */
  attribute(node: Node, name: string): string | null;
  /**
   * What a prefix stands for where the query starts, or else at its first declaration below. It is
   * `null` for one that names only carry as text, and `undefined` for one that is not in the tree.
   */
  prefix(prefix: string): string | null | undefined;
  /** Whether the prefix is declared where the query starts. If not, each candidate's own declaration is used. */
  isInScope(prefix: string): boolean;
  /** Throws if the tree has no namespaces, so that `what` could only miss. */
  expectNamespaces(what: string): void;
}
