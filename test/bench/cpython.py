"""CPython's ElementTree on one file. It answers as one-contender.mjs does."""

import functools
import json
import sys
import time
import xml.etree.ElementTree as ET

with open(sys.argv[1], "rb") as file:
    data = file.read()


def mean_time(work):
    start = time.perf_counter()
    runs = 0
    while time.perf_counter() - start < 0.1:
        work()
        runs += 1
    return (time.perf_counter() - start) * 1000 / runs


@functools.lru_cache(maxsize=None)
def kept_tree():
    return ET.fromstring(data)


def on_kept_tree(work):
    root = kept_tree()
    return mean_time(lambda: work(root))


FIGURES = {
    "elements": lambda: len(list(ET.fromstring(data).iter())),
    "parse": lambda: mean_time(lambda: ET.fromstring(data)),
    "both": lambda: mean_time(lambda: ET.tostring(ET.fromstring(data), "unicode")),
    "heap": lambda: None,
    "write": lambda: on_kept_tree(lambda root: ET.tostring(root, "unicode")),
    "findall": lambda: on_kept_tree(lambda root: root.findall(".//*[@name]")),
    "found": lambda: len(kept_tree().findall(".//*[@name]")),
}

for line in sys.stdin:
    print(json.dumps(FIGURES[line.strip()]()), flush=True)
