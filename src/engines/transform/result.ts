/** What a transformation gives: its text, and a tree that is made when it is first used. */
import { api } from '../../core';
import type { Element } from '../../index';
import type { Output } from './engine';

/** As in lxml, the result keeps its prefixes and shows its comments. */
const PARSE_OPTIONS = { preserve: true, insert_comments: true, insert_pis: true, huge_tree: true };

export class Result extends api.ElementTree {
  readonly #text: string;
  #markup: Output['markup'] | null;

  constructor(text: string, markup: Output['markup']) {
    super();
    this.#text = text;
    this.#markup = markup;
  }

  override getroot(): Element {
    const markup = super.getroot() ? null : this.#markup?.();
    if (markup) this._adopt(api.fromstring(markup, PARSE_OPTIONS));
    this.#markup = null;
    return super.getroot();
  }

  override toString(): string {
    return this.#text;
  }
}
