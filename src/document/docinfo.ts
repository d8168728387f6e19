import { splitExpanded } from '../base/names';
import type { DocInfo } from '../tree/document-record';
import type { Element } from '../tree/element';

/** The facts of a document. An assignment throws, also in code that is not in strict mode. */
export function docinfoOf(root: Element, facts: Partial<DocInfo>): DocInfo {
  const values: DocInfo = {
    xml_version: '1.0',
    encoding: 'UTF-8',
    standalone: null,
    doctype: '',
    root_name: splitExpanded(root.tag)[1],
    public_id: null,
    system_url: null,
    URL: null,
    ...facts,
  };
  const docinfo = Object.defineProperty({}, Symbol.for('nodejs.util.inspect.custom'), {
    value: () => values,
  });
  for (const [name, value] of Object.entries(values)) {
    Object.defineProperty(docinfo, name, {
      enumerable: true,
      get: (): unknown => value,
      set() {
        throw new TypeError(
          `docinfo.${name} cannot be set. Pass doctype, encoding or standalone to write.`,
        );
      },
    });
  }
  return docinfo as DocInfo;
}
