// Reads an Atom feed, whose elements are in a default namespace.
import ET from 'xml-etree';

const feed = ET.parse(new URL('data/feed.xml', import.meta.url)).getroot();

// The key '' puts plain names in a namespace. The feed's own prefix, media, needs no entry.
const atom = { '': 'http://www.w3.org/2005/Atom' };

console.log(feed.findtext('title', '', atom));
for (const entry of feed.iterfind('entry', atom)) {
  const link = entry
    .findall('link', atom)
    .find((each) => each.get('rel', 'alternate') === 'alternate');
  const picture = entry.find('media:thumbnail')?.get('url') ?? 'no picture';
  console.log(`- ${entry.findtext('title', '', atom)}: ${link.get('href')} (${picture})`);
}
