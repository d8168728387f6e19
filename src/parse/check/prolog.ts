import { detached, normalizeLineEnds } from '../../base/characters';
import { memoized } from '../../base/memo';
import type { DocInfo } from '../../tree/document-record';
import type { Doctype } from '../xmldom/tokenizer';

const patternFor = memoized((name) => new RegExp(`\\s${name}\\s*=\\s*["']([^"']*)`));

/** A value in an XML declaration that xmldom has vetted. */
export function declaredValue(declaration: string, name: string): string | null {
  return patternFor(name).exec(declaration)?.[1] ?? null;
}

export function declarationFacts(declaration: string): Partial<DocInfo> {
  const [version, encoding, standalone] = ['version', 'encoding', 'standalone'].map((name) =>
    declaredValue(detached(declaration), name),
  );
  return {
    xml_version: version as string,
    standalone: standalone === null ? null : standalone === 'yes',
    ...(encoding === null ? {} : { encoding }),
  };
}

export function doctypeFacts({
  name,
  publicId,
  systemId,
}: Doctype): Pick<DocInfo, 'root_name' | 'public_id' | 'system_url' | 'doctype'> {
  const unquoted = (id: string): string => detached(normalizeLineEnds(id.slice(1, -1)));
  const quoted = (id: string): string => (id.includes('"') ? `'${id}'` : `"${id}"`);
  // https://www.w3.org/TR/xml/#dt-pubid
  const public_id = publicId === undefined ? null : unquoted(publicId).trim().replace(/\s+/g, ' ');
  const system_url = systemId === undefined ? null : unquoted(systemId);
  const kind = public_id === null ? 'SYSTEM' : `PUBLIC ${quoted(public_id)}`;
  const external = system_url === null ? '' : ` ${kind} ${quoted(system_url)}`;
  const root_name = detached(name);
  return { root_name, public_id, system_url, doctype: `<!DOCTYPE ${root_name}${external}>` };
}
