import { spellDeclaration, type WriteSettings } from '../../serialize/options';
import type { SourceDocument } from '../record/source-document';
import { firstQuote } from '../style/attribute-layout';
import { FileStyle } from '../style/file-style';
import type { Surroundings } from './surroundings';

const DECLARATION = /^<\?xml[ \t\r\n][^>]*>/;

/** The XML declaration that the document starts with, or `''`. */
export function declarationOf(document: SourceDocument): string {
  return DECLARATION.exec(document.text)?.[0] ?? '';
}

/** Sets one value in a declaration. A new one goes after `neighbour`, in the same quotes. */
function withValue(declaration: string, name: string, value: string, neighbour: string): string {
  const existing = new RegExp(`(\\s${name}\\s*=\\s*["'])[^"']*`);
  if (existing.test(declaration)) return declaration.replace(existing, `$1${value}`);
  const last = declaration.includes(neighbour) ? neighbour : 'version';
  return declaration.replace(
    new RegExp(`\\s${last}\\s*=\\s*(["'])[^"']*.`),
    `$& ${name}=$1${value}$1`,
  );
}

/** What the declaration must say of the encoding. */
export interface EncodingClaim {
  name: string;
  /** Whether the source's declaration would no longer be true. */
  isNew: boolean;
  /** Whether a reader would have to be told. */
  needsDeclaration: boolean;
}

/** All that comes before the root, with the changes that the options ask for. */
export function writeProlog(
  document: SourceDocument,
  around: Surroundings | null,
  settings: WriteSettings,
  encoding: EncodingClaim,
): string {
  const { newline } = document;
  const { standalone, doctype } = settings;
  const old = around ? declarationOf(document) : '';
  const rest = around ? around.before(old.length, doctype) : doctype ? doctype + newline : '';

  const isNeeded =
    old !== '' || standalone !== undefined || (encoding.isNew && encoding.needsDeclaration);
  if (!(settings.xml_declaration ?? isNeeded))
    return old === '' ? rest : rest.replace(/^\r?\n?/, '');
  if (old === '') {
    const quote = settings.declaration_quote ?? firstQuote(FileStyle.of(document));
    return spellDeclaration(encoding.name, standalone, quote, document.isXml11) + newline + rest;
  }
  let declaration = encoding.isNew ? withValue(old, 'encoding', encoding.name, 'version') : old;
  if (standalone !== undefined) {
    declaration = withValue(declaration, 'standalone', standalone ? 'yes' : 'no', 'encoding');
  }
  declaration = declaration.replace(/["']/g, (quote) => settings.declaration_quote ?? quote);
  return (around && declaration === old ? around.faults.slice(0, old.length) : declaration) + rest;
}
