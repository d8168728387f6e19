<rss version="2.0">
  <channel>
    <item>
      <title>1.4</title>
    </item>
  </channel>
</rss>
