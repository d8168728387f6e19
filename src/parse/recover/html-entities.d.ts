declare module '@xmldom/xmldom/lib/entities' {
  /** The text of each of HTML's named entities. */
  export const HTML_ENTITIES: Readonly<Record<string, string>>;
}
