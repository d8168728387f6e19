declare module '@xmldom/xmldom/lib/entities.js' {
  /** The text of each of HTML's named entities. */
  export const HTML_ENTITIES: Readonly<Record<string, string>>;
}

declare module '@xmldom/xmldom/lib/errors.js' {
  export { ParseError } from '@xmldom/xmldom';
}

declare module '@xmldom/xmldom/lib/grammar.js' {
  const grammar: {
    /** Joins parts into a regular expression. */
    reg: (...parts: (string | RegExp)[]) => RegExp;
    QName_group: RegExp;
    QName_exact: Pick<RegExp, 'test'>;
    S_OPT: RegExp;
  };
  export default grammar;
}

declare module '@xmldom/xmldom/lib/sax.js' {
  export class XMLReader {
    /** The handler of its events. */
    domBuilder: { attributeBuffer?: unknown };
    errorHandler: object;
    parse: (this: XMLReader, ...args: unknown[]) => void;
  }
}
