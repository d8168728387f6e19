<?xml version="1.0" encoding="utf-8"?>
<feed xmlns="http://www.w3.org/2005/Atom" xmlns:media="http://search.yahoo.com/mrss/">
  <title>Orchard news</title>
  <entry>
    <title>First blossom</title>
    <link href="https://example.com/blossom"/>
    <media:thumbnail url="https://example.com/blossom.jpg"/>
  </entry>
  <entry>
    <title>Frost warning</title>
    <link rel="related" href="https://example.com/weather"/>
    <link href="https://example.com/frost"/>
  </entry>
</feed>
