import { joinPrefixed, XML_NAMESPACE } from '../base/names';
import {
  attributeOf,
  CDATA_TAG,
  COMMENT_TAG,
  PI_TAG,
  splitInstruction,
  type TreeNode,
} from '../base/node';
import { cycleError, innerText, subtree } from '../base/walk';

export interface NameParts {
  uri: string;
  /** A function stands for a prefix that a writer has yet to choose, which is costly to find out. */
  prefix: string | (() => string);
  local: string;
}

const plainName = (local: string): NameParts => ({ uri: '', prefix: '', local });

/** What XPath needs of a tree beyond {@link TreeNode}: the way up, and prefixes. */
export interface TreeAccess<Node> {
  /** The node and its ancestors, nearest first. */
  lineage(node: Node): Iterable<Node>;
  /** The node's index among its parent's children. */
  position(node: Node): number;
  /** The parts of the node's tag, or of the attribute with this key. */
  name(node: Node, key?: string): NameParts;
  attributes(node: Node): [key: string, value: string][];
  namespaces(node: Node): ReadonlyMap<string, string>;
  /** The root, between the comments and PIs that stand around it. */
  topLevel(root: Node): readonly Node[];
}

/** The DOM's numbers, and the name that the `xpath` package has for a namespace node. */
export const NodeType = {
  element: 1,
  attribute: 2,
  text: 3,
  instruction: 7,
  comment: 8,
  document: 9,
  namespace: '__namespace',
} as const;

/** Where `order` starts for these nodes: below 0, so that they sort before all content. */
const FIRST_ATTRIBUTE = -(2 ** 28);
const FIRST_NAMESPACE = -(2 ** 29);

/**
 * A node as the `xpath` package wants to see it: the few DOM properties that it reads. Views are
 * made as a query reaches them, and last for that query.
 */
export class View {
  /**
   * Resolving a name is costly and seldom needed, so it is done on first use. A view must have no
   * field `name`, `value`, `prefix` or `target`: the package would take it for the DOM's.
   */
  private nameParts: NameParts | null = null;
  readonly depth: number;
  readonly ownerDocument: View;

  /** @param order - Sorts the nodes of one parent: namespaces, attributes, then content. */
  constructor(
    readonly nodeType: (typeof NodeType)[keyof typeof NodeType],
    readonly parentNode: View | null,
    readonly order: number,
    readonly nodeValue: string | null,
  ) {
    this.depth = parentNode ? parentNode.depth + 1 : 0;
    this.ownerDocument = parentNode?.ownerDocument ?? this;
  }

  /** The name of an element or an attribute, if it has no `{uri}`. It is then written just so. */
  private get literalName(): string | null {
    const isNamed = this.nodeType === NodeType.element || this.nodeType === NodeType.attribute;
    return isNamed && this.key[0] !== '{' ? this.key : null;
  }

  get localName(): string | null {
    const { literalName } = this;
    if (literalName?.includes(':') === false) return literalName || null;
    return (this.nameParts ??= this.readName()).local || null;
  }

  get namespaceURI(): string | null {
    return (this.nameParts ??= this.readName()).uri || null;
  }

  get nodeName(): string {
    const { literalName } = this;
    if (literalName !== null) return literalName;
    const { prefix, local } = (this.nameParts ??= this.readName());
    return joinPrefixed(typeof prefix === 'string' ? prefix : prefix(), local);
  }

  get isPrefixed(): boolean {
    return (this.nameParts ??= this.readName()).prefix !== '';
  }

  /** The name as the tree has it: a tag, or a key of the attributes. */
  get key(): string {
    return '';
  }

  protected readName(): NameParts {
    return plainName(this.key);
  }

  /** The value that XPath's `string()` gives. */
  get stringValue(): string {
    return this.nodeValue ?? '';
  }

  get firstChild(): View | null {
    return this.content(0, 1);
  }

  get lastChild(): View | null {
    return this.content(Infinity, -1);
  }

  get nextSibling(): View | null {
    return this.order < 0 ? null : (this.parentNode?.content(this.order + 1, 1) ?? null);
  }

  get previousSibling(): View | null {
    return this.order < 0 ? null : (this.parentNode?.content(this.order - 1, -1) ?? null);
  }

  get ownerElement(): View | null {
    return this.order < 0 ? this.parentNode : null;
  }

  attributeNodes(): View[] {
    return [];
  }

  namespaceNodes(): View[] {
    return [];
  }

  /** The first content from the place `order` on, looking in `direction`. */
  protected content(order: number, direction: 1 | -1): View | null;
  protected content(): View | null {
    return null;
  }
}

class NamespaceView extends View {
  constructor(
    owner: View,
    index: number,
    private readonly declaration: readonly [prefix: string, uri: string],
  ) {
    super(NodeType.namespace, owner, FIRST_NAMESPACE + index, declaration[1]);
  }

  override get key(): string {
    return this.declaration[0];
  }
}

class AttributeView<Node extends TreeNode<Node>> extends View {
  constructor(
    private readonly owner: NodeView<Node>,
    index: number,
    private readonly item: readonly [key: string, value: string],
  ) {
    super(NodeType.attribute, owner, FIRST_ATTRIBUTE + index, String(item[1]));
  }

  override get key(): string {
    return this.item[0];
  }

  protected override readName(): NameParts {
    return this.owner.tree.name(this.owner.node, this.key);
  }
}

/** A view whose children can be searched without making a view of each. */
export interface ParentView<Node extends TreeNode<Node>> extends View {
  readonly children: readonly Node[] | null;
  childView(index: number): NodeView<Node>;
}

function typeOf({ tag }: { tag: string }): View['nodeType'] {
  if (tag === COMMENT_TAG) return NodeType.comment;
  return tag === PI_TAG ? NodeType.instruction : NodeType.element;
}

/** An element, comment or PI. Its text has the place 0, child i has 2i + 1, and its tail 2i + 2. */
export class NodeView<Node extends TreeNode<Node>> extends View {
  private contents: (View | null | undefined)[] | null = null;
  private attributeViews: View[] | null = null;
  private namespaceViews: View[] | null = null;

  constructor(
    readonly node: Node,
    parent: View,
    order: number,
    readonly tree: TreeAccess<Node>,
  ) {
    super(typeOf(node), parent, order, null);
    // Looks for a cycle only when the depth is a power of two, which keeps the cost linear.
    if (this.depth >= 64 && (this.depth & (this.depth - 1)) === 0) {
      for (let above: View | null = parent; above; above = above.parentNode) {
        if (above instanceof NodeView && above.node === node) throw cycleError(node);
      }
    }
  }

  override get key(): string {
    return String(this.node.tag);
  }

  get children(): readonly Node[] | null {
    return this.nodeType === NodeType.element ? this.node._children : null;
  }

  protected override readName(): NameParts {
    if (this.nodeType === NodeType.element) return this.tree.name(this.node);
    const isInstruction = this.nodeType === NodeType.instruction;
    return plainName(isInstruction ? splitInstruction(this.node.text ?? '')[0] : '');
  }

  override get stringValue(): string {
    const text = this.node.text ?? '';
    if (this.nodeType === NodeType.element) return innerText(this.node);
    return this.nodeType === NodeType.comment ? text : splitInstruction(text)[1];
  }

  getAttributeNodeNS(uri: string, local: string): { value: string } | null {
    const found = this.attributeNodes().find(
      (a) => a.namespaceURI === uri && a.localName === local,
    );
    return found ? { value: found.stringValue } : null;
  }

  override namespaceNodes(): View[] {
    if (this.nodeType !== NodeType.element) return [];
    return (this.namespaceViews ??= [['xml', XML_NAMESPACE], ...this.tree.namespaces(this.node)]
      .filter(([, uri]) => uri !== '')
      .map(([prefix, uri], index) => new NamespaceView(this, index, [prefix, uri])));
  }

  /** The view of the child at this index. */
  childView(index: number): NodeView<Node> {
    return this.viewAt(2 * index + 1, true) as NodeView<Node>;
  }

  protected override content(order: number, direction: 1 | -1): View | null {
    if (this.nodeType !== NodeType.element) return null;
    const last = 2 * (this.node._children?.length ?? 0);
    for (
      let place = order === Infinity ? last : order;
      place >= 0 && place <= last;
      place += direction
    ) {
      const view = this.viewAt(place, false);
      if (view) return view;
    }
    return null;
  }

  private viewAt(place: number, includesCdata: boolean): View | null {
    const children = this.node._children ?? [];
    // XPath knows no CDATA: a section and its tail are part of the text before them.
    const child = place > 0 ? children[(place - 1) >> 1] : null;
    if (child?.tag === CDATA_TAG && !includesCdata) return null;
    // A query that only passes through a long list must not pay for all of it.
    this.contents ??= new Array<View | null | undefined>(Math.min(2 * children.length + 1, 64));
    let view = this.contents[place];
    if (view !== undefined) return view;
    if (child && place % 2 === 1) {
      view = new NodeView(child, this, place, this.tree);
    } else {
      let text = (child ? child.tail : this.node.text) ?? '';
      for (let next = place >> 1; children[next]?.tag === CDATA_TAG; next++) {
        text += (children[next].text ?? '') + (children[next].tail ?? '');
      }
      view = text === '' ? null : new View(NodeType.text, this, place, text);
    }
    this.contents[place] = view;
    return view;
  }

  override attributeNodes(): View[] {
    return (this.attributeViews ??= this.tree
      .attributes(this.node)

      .map((item, index) => new AttributeView(this, index, item)));
  }
}

/** The node above the root element, where `/` starts. */
export class DocumentView<Node extends TreeNode<Node>> extends View {
  readonly documentElement: NodeView<Node>;
  readonly children: readonly Node[];
  private readonly views: NodeView<Node>[];
  private ids: Map<string, Node> | null = null;

  constructor(
    root: Node,
    private readonly tree: TreeAccess<Node>,
  ) {
    super(NodeType.document, null, 0, null);
    this.children = tree.topLevel(root);
    this.views = this.children.map((node, index) => new NodeView(node, this, index, tree));
    this.documentElement = this.views[this.children.indexOf(root)];
  }

  childView(index: number): NodeView<Node> {
    return this.views[index];
  }

  override get stringValue(): string {
    return this.documentElement.stringValue;
  }

  /** The view of a node in this document, or `null` for a node of another. */
  viewOf(node: Node): NodeView<Node> | null {
    const lineage = [...this.tree.lineage(node)];
    const top = lineage.indexOf(this.documentElement.node);
    if (top < 0) return this.views[this.children.indexOf(node)] ?? null;
    let view = this.documentElement;
    for (let i = top - 1; i >= 0; i--) view = view.childView(this.tree.position(lineage[i]));
    return view;
  }

  /** For `id()`. The tree does not keep a DTD's attribute types, so `xml:id` is the only ID. */
  getElementById(id: string): View | null {
    if (!this.ids) {
      this.ids = new Map();
      for (const node of subtree(this.documentElement.node)) {
        const value = attributeOf(node, 'xml:id') ?? attributeOf(node, `{${XML_NAMESPACE}}id`);
        if (value !== null && !this.ids.has(value)) this.ids.set(value, node);
      }
    }
    const found = this.ids.get(id);
    return found ? this.viewOf(found) : null;
  }

  protected override content(order: number): View | null {
    return (order === Infinity ? this.views.at(-1) : this.views[order]) ?? null;
  }
}
