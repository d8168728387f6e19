"""Times lxml for xslt.mjs. Arguments: stylesheet, document, number of runs."""
import json
import sys
import time

from lxml import etree

stylesheet, document, runs = sys.argv[1], etree.parse(sys.argv[2]), int(sys.argv[3])
start = time.process_time()
transform = etree.XSLT(etree.parse(stylesheet))
compiled = time.process_time()
text = str(transform(document))
warm = time.process_time()
for _ in range(runs):
    str(transform(document))
each = (time.process_time() - warm) / runs
print(json.dumps({'compile': 1000 * (compiled - start), 'first': 1000 * (warm - compiled), 'run': 1000 * each, 'text': text}))
