import { htmlEntities } from '../../base/xmldom';
import { expectString } from '../../base/arguments';
import { abbreviate, spacesForLineEnds } from '../../base/characters';
import { forScripts } from '../../base/hints';
import { Fault } from '../errors';
import { limitFault, type LimitValues } from '../limits';
import { builtInReference, expectNoSectionEnd, replaceReferences } from '../references';
import { COST_OF_TAG, type ExpansionBudget } from './expansion-budget';

interface Entity {
  /** The replacement text, or `null` for an external entity. */
  readonly value: string | null;
  /** Whether it is external data with a notation, which no reference may name. */
  readonly isUnparsed: boolean;
  /** What it expands to in content. It is `null` if there is markup in it. */
  asText?: string | null;
  inAttribute?: string;
  isOpen?: boolean;
  wasRead?: boolean;
}

/** In an entity, CR LF came from two references, and so is two characters. */
const spacedInEntity = (text: string): string => text.replace(/[\t\n\r]/g, ' ');

/**
 * What becomes of a reference to an entity that we do not read. Unless it is `kept`, it is refused,
 * and the error may advise an option that the call has.
 */
export type UnreadEntities = 'kept' | 'advise preserve' | 'advise recover' | 'refused';

const ADVICE: Partial<Record<UnreadEntities, string>> = {
  'advise preserve': '. With the option preserve, the document opens and the reference is kept',
  'advise recover': ". With the option recover, HTML's entities are read and others stay as typed",
};

function externalFault(name: string, offset: number, advice = ''): Fault {
  const cause = `&${abbreviate(name)}; is an external entity, and those are never read${advice}`;
  return new Fault('external-entity', cause, offset);
}

/** A document's general entities, and their expansion within the limits. */
export class Entities {
  /** Whether declarations may stand where we do not look: outside, or after a `%reference;`. */
  mayBeIncomplete = false;
  /** Whether the document declares XML 1.1, which has more characters and more line ends. */
  isXml11 = false;
  isStandalone = false;
  /** The text that stands in for each entity that was not read: the reference, or HTML's character. */
  readonly standIns = new Map<string, string>();
  /** The names whose declarations are not used. They are the document's own, even if HTML has them too. */
  readonly ignored = new Set<string>();
  private readonly declared = new Map<string, Entity>();
  private depth = 0;

  /** @param supplied - Gives plain text for names that the document does not declare. */
  constructor(
    private readonly limits: LimitValues,
    private readonly budget: ExpansionBudget,
    readonly supplied: () => Readonly<Record<string, string>>,
    private readonly unread: UnreadEntities,
  ) {}

  private get keepsUnread(): boolean {
    return this.unread === 'kept';
  }

  /** The first declaration of a name is the one that counts. */
  declare(name: string, value: string | null, isUnparsed: boolean): void {
    if (this.declared.has(name)) return;
    this.declared.set(name, { value, isUnparsed });
    this.standIns.delete(name);
  }

  /** The text of a reference that the document has used, if it holds no markup. */
  knownText(name: string): string | undefined {
    const entity = this.declared.get(name);
    return (
      builtInReference(name, 0) ??
      this.standIns.get(name) ??
      (entity ? (entity.asText ?? entity.inAttribute) : this.suppliedText(name))
    );
  }

  /** What a reference in content stands for, or `null` if that has markup and must be read. */
  textOf(name: string, offset: number): string | null {
    const builtIn = builtInReference(name, offset, this.isXml11);
    if (builtIn !== undefined) return builtIn;
    if (!this.declared.has(name)) return this.undeclared(name, offset);
    const text = this.prepare(name, false, offset);
    if (text !== null) this.budget.spend(text.length, offset);
    return text;
  }

  /** Whether the name may be used: the document or the user has defined it, or it can be kept unread. */
  has(name: string): boolean {
    const canStayUnread = this.keepsUnread && this.mayBeDeclaredElsewhere;
    return canStayUnread || this.declared.has(name) || Object.hasOwn(this.supplied(), name);
  }

  /** Whether a reference to it has been left as it was typed. */
  isUnread(name: string): boolean {
    return this.standIns.get(name) === `&${name};`;
  }

  private get mayBeDeclaredElsewhere(): boolean {
    return this.mayBeIncomplete && !this.isStandalone;
  }

  /** Works out, once, what a defined entity stands for in a value or a text. It is `null` for markup. */
  prepare(name: string, isInValue: boolean, offset: number): string | null {
    const entity = this.declared.get(name);
    if (!entity) return this.undeclared(name, offset);
    if (isInValue) {
      return (entity.inAttribute ??= this.inside(name, offset, (value) =>
        this.unlessUnread(name, value, this.valueText(value)),
      ));
    }
    if (entity.value === null && !entity.isUnparsed) {
      if (!this.keepsUnread) throw externalFault(name, offset, ADVICE[this.unread]);
      return this.standIn(name);
    }
    if (entity.asText === undefined) {
      entity.asText = this.inside(name, offset, (value) => {
        const text = this.plainText(value);
        return text === null ? null : this.unlessUnread(name, value, text);
      });
    }
    return entity.asText;
  }

  /** An entity whose text needs one that we do not read is not read either. */
  private unlessUnread(name: string, value: string, text: string): string {
    const inner = this.standIns.size > 0 ? (value.match(/(?<=&)[^&;]+(?=;)/g) ?? []) : [];
    return inner.some((each) => this.standIns.has(each)) ? this.standIn(name) : text;
  }

  private standIn(name: string, text = `&${name};`): string {
    this.standIns.set(name, text);
    return text;
  }

  /** Gives `read` the replacement text of an entity that has markup in it. */
  readMarkup(name: string, offset: number, read: (value: string) => void): void {
    this.inside(name, offset, (value) => {
      const tags = Math.max(value.split('<').length - 1, 1);
      this.budget.spend(value.length + tags * COST_OF_TAG, 0);
      // Its first use is spelt out, in the DTD. Each "=" may be an attribute.
      const entity = this.declared.get(name) as Entity;
      if (entity.wasRead)
        this.budget.spendNodes(Math.max(value.split(/<(?!\/)|=\s*["']/).length - 1, 1), 0);
      entity.wasRead = true;
      read(value);
    });
  }

  /** The value of an attribute, from its text between the quotes. */
  attributeValue(raw: string, offset: number): string {
    const spaced =
      this.depth > 0
        ? spacedInEntity
        : (part: string): string => spacesForLineEnds(part, this.isXml11);
    let length = 0;
    return replaceReferences(raw, offset, spaced, (name, at) => {
      const text = builtInReference(name, at, this.isXml11) ?? this.inAttribute(name, at);
      if ((length += text.length) > this.limits.token_size)
        throw limitFault(this.limits, 'token_size', at);
      return text;
    });
  }

  private inAttribute(name: string, offset: number): string {
    if (!this.declared.has(name)) return this.undeclared(name, offset);
    const text = this.prepare(name, true, offset) as string;
    this.budget.spend(text.length, offset);
    return text;
  }

  private valueText(value: string): string {
    if (value.includes('<')) throw new Fault('syntax', 'An attribute value cannot contain "<"', 0);
    return this.attributeValue(value, 0);
  }

  private plainText(value: string): string | null {
    if (value.includes('<')) return null;
    expectNoSectionEnd(value, 0);
    let hasMarkup = false;
    let length = 0;
    const text = replaceReferences(value, 0, String, (name) => {
      const inner = this.textOf(name, 0);
      hasMarkup ||= inner === null;
      if ((length += inner?.length ?? 0) > this.limits.token_size)
        throw limitFault(this.limits, 'token_size', 0);
      return inner ?? '';
    });
    return hasMarkup ? null : text;
  }

  /** Runs `work` on an entity's replacement text. A fault in there is reported at the reference. */
  private inside<Result>(name: string, offset: number, work: (value: string) => Result): Result {
    const entity = this.declared.get(name) as Entity;
    const reference = `&${abbreviate(name)};`;
    if (entity.value === null) throw externalFault(name, offset);
    if (entity.isOpen) throw new Fault('recursive-entity', `${reference} refers to itself`, offset);
    if (this.depth >= this.limits.entity_depth)
      throw limitFault(this.limits, 'entity_depth', offset);
    entity.isOpen = true;
    this.depth++;
    try {
      return work(entity.value);
    } catch (error) {
      if (error instanceof Fault) {
        error.offset = offset;
        if (this.depth === 1) error.message = `In the entity ${reference}: ${error.message}`;
      }
      throw error;
    } finally {
      entity.isOpen = false;
      this.depth--;
    }
  }

  private suppliedText(name: string): string | undefined {
    if (!Object.hasOwn(this.supplied(), name)) return undefined;
    return expectString(`The entity ${name}`, this.supplied()[name]);
  }

  private undeclared(name: string, offset: number): string {
    const supplied = this.suppliedText(name);
    if (supplied !== undefined) return supplied;
    if (this.keepsUnread && this.mayBeDeclaredElsewhere) {
      const isHtml = Object.hasOwn(htmlEntities(), name) && !this.ignored.has(name);
      return this.standIn(name, isHtml ? htmlEntities()[name] : undefined);
    }
    // With preserve, an entity that no DTD could declare is an error all the same.
    const preserveHelps = this.unread === 'advise preserve' && this.mayBeDeclaredElsewhere;
    const option = ADVICE[preserveHelps ? 'advise preserve' : 'advise recover'];
    const advice = `, or add it to XMLParser.entity${option}`;
    const hint = this.unread === 'refused' ? undefined : forScripts(advice);
    const unread = this.mayBeIncomplete
      ? ' External DTDs and parameter entities are never read.'
      : '';
    const cause =
      `The entity &${abbreviate(name)}; is not defined.${unread} ` +
      'Write the character itself, or its number as in &#160;';
    throw new Fault('undefined-entity', cause, offset, hint);
  }
}
