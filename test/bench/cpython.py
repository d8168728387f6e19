"""Measures CPython's ElementTree on one file, as one-contender.mjs does, and prints JSON."""

import json
import statistics
import sys
import time
import xml.etree.ElementTree as ET


def runs(work, least, seconds):
    times = []
    end = time.perf_counter() + seconds
    while len(times) < least or time.perf_counter() < end:
        start = time.perf_counter()
        work()
        times.append((time.perf_counter() - start) * 1000)
    return times


def median_time(work):
    runs(work, 2, 0.3)
    return statistics.median(runs(work, 7, 1))


with open(sys.argv[1], "rb") as file:
    data = file.read()
figures = {
    "parse": median_time(lambda: ET.fromstring(data)),
    "both": median_time(lambda: ET.tostring(ET.fromstring(data), "unicode")),
}
root = ET.fromstring(data)
figures.update(
    elements=len(list(root.iter())),
    write=median_time(lambda: ET.tostring(root, "unicode")),
    findall=median_time(lambda: root.findall(".//*[@name]")),
    found=len(root.findall(".//*[@name]")),
)
print(json.dumps(figures))
