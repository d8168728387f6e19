"""For each XPath on standard input, prints lxml's time in ms and the size of its answer."""
import json
import sys
import time

from lxml import etree

root = etree.parse(sys.argv[1]).getroot()
for line in sys.stdin:
    start = time.perf_counter()
    value = root.xpath(line)
    elapsed = (time.perf_counter() - start) * 1000
    print(json.dumps([elapsed, len(value) if isinstance(value, list) else value]), flush=True)
    del value
