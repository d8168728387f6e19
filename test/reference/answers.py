"""Reads questions as JSON from standard input, and prints what CPython and lxml answer."""

import base64
import json
import math
import os
import sys
import xml.etree.ElementTree as ET


def shape(element):
    children = [[shape(child), child.tail or None] for child in element]
    return [element.tag, sorted(element.items()), element.text or None, children]


def parse(data):
    return shape(ET.fromstring(base64.b64decode(data)))


def canonicalize(source, options):
    return ET.canonicalize(source, **options)


def findall(source, path, namespaces):
    root = ET.fromstring(source)
    order = list(root.iter())
    return [order.index(each) for each in root.findall(path, namespaces)]


def loops(source, loop, changes):
    """The twin of `answer` in loops.js."""
    root = ET.fromstring(source)
    method, *arguments = loop
    seen = []
    for step, item in enumerate(getattr(root, method)(*arguments)):
        seen.append(item if isinstance(item, str) else item.text)
        if step >= len(changes):
            continue
        change = changes[step]
        parents = {child: parent for parent in root.iter() for child in parent}
        target = next(each for each in root.iter() if each.text == seen[-1])
        start = change["skip"]
        for _ in range(change["up"]):
            if target is not root:
                start = list(parents[target]).index(target) + 1 + change["skip"]
                target = parents[target]
        added = [ET.fromstring(each) for each in change["added"]]
        end = start + change["count"]
        kept = target[start:end][::-1] if change["reverses"] else []
        target[start:end] = added + kept
    return [seen, ET.tostring(root, "unicode")]


def xpath(source, expression, namespaces):
    from lxml import etree

    root = etree.fromstring(source.encode())
    order = list(root.iter())
    result = root.xpath(expression, namespaces=namespaces)
    if isinstance(result, list):
        return [each if isinstance(each, str) else order.index(each) for each in result]
    is_finite = not isinstance(result, float) or math.isfinite(result)
    return result if is_finite else None


def c14n(source, index, options):
    from lxml import etree

    root = etree.fromstring(source.encode())
    node = root.getroottree() if index is None else list(root.iter("*"))[index]
    return etree.tostring(node, method="c14n", **options).decode()


def lxml_claim(source, statements):
    """Runs one of lxml-claims.js. Its last line is the answer."""
    import copy
    import io

    from lxml import etree

    names = {"etree": etree, "copy": copy, "io": io, "source": source.encode()}
    names["root"] = etree.fromstring(names["source"])
    names["text_of"] = lambda node, **options: etree.tostring(node, encoding="unicode", **options)
    *steps, last = statements.split("\n")
    exec("\n".join(steps), names)
    return eval(last, names)


def decode(data, encoding):
    return base64.b64decode(data).decode(encoding, "replace")


def byte_tables(names):
    return [[bytes([byte]).decode(name, "replace") for byte in range(128, 256)] for name in names]


def c14n_examples():
    import test

    return os.path.join(test.__path__[0], "xmltestdata", "c14n-20")


def answer(kind, *arguments):
    try:
        return {"value": globals()[kind](*arguments)}
    except ImportError:
        return {"skipped": True}
    except Exception as error:
        return {"error": repr(error)}


json.dump([answer(*question) for question in json.load(sys.stdin)], sys.stdout)
