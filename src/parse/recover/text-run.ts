import { Draft } from './draft';
import * as remedies from './remedies';
import type { TextMender } from './text';

/** The text between two pieces of markup. Markup that is dropped does not end it. */
export class TextRun {
  readonly draft = new Draft();
  /** Its last two characters. Where markup is dropped, they must not join the next into "]]>" or CR LF. */
  private ending = '';

  constructor(private readonly text: TextMender) {}

  addContent(raw: string): void {
    const { draft, ending } = this;
    const added = this.text.content(new Draft(), raw, false);
    const seam = (ending + raw.slice(0, 2)).indexOf(']]>');
    if (seam >= 0 && seam < ending.length) {
      added.mended = added.mended.replace('>', '&gt;');
      draft.replace('', '', remedies.SECTION_END);
    }
    if (ending.endsWith('\r') && raw[0] === '\n') added.mended = `\r${added.mended}`;
    this.ending = (ending + added.mended).slice(-2);
    draft.append(added);
  }

  /** Outside the root, only whitespace stays. One repair stands for a whole run of junk. */
  addOutside(raw: string, isAfterRoot: boolean): void {
    const { draft } = this;
    const junkStart = raw.search(/[^ \t\r\n]/);
    if (junkStart < 0) return void draft.keep(raw);
    const junk = raw.slice(junkStart);
    const space = junk.replace(/[^ \t\r\n]+/g, ' ');
    const isLateMarkup = isAfterRoot && junk[0] === '<';
    draft.keep(raw.slice(0, junkStart));
    if (isLateMarkup && !draft.guess) draft.replace(junk, space, remedies.LATE_MARKUP);
    else if (draft.repairs.length === 0) draft.replace(junk, space, remedies.JUNK);
    else draft.append(Object.assign(new Draft(), { original: junk, mended: space }));
  }
}
