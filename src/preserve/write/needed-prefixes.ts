import { Bindings } from '../../base/bindings';
import { boundaries } from '../../base/walk';
import type { Element } from '../../tree/element';
import { ownDeclarations } from '../../tree/names/declared';
import type { Lookups } from '../../tree/names/lookups';
import { usesOf } from '../../tree/names/usage';

/** The declarations that a subtree relies on but does not hold, which it must take when it moves. */
export function neededPrefixes(top: Element, lookups: Lookups): Map<string, string> {
  const needed = new Map<string, string>();
  const inside = new Bindings();
  for (const [element, entering] of boundaries(top)) {
    if (!entering) {
      inside.leave();
      continue;
    }
    inside.enter();
    if (!element._origin) continue;
    for (const [prefix, uri] of ownDeclarations(element)) inside.declare(prefix, uri);
    for (const { prefix, isGuess } of usesOf(element, lookups)) {
      const uri = isGuess ? undefined : element._namespaces?.scope.uriOf(prefix);
      if (uri && inside.uriOf(prefix) !== uri && !needed.has(prefix)) needed.set(prefix, uri);
    }
  }
  // Declaring a default namespace would put the top element's plain tag into it.
  if (!String(top.tag).startsWith('{')) needed.delete('');
  return needed;
}
