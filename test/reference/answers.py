"""Reads questions as JSON from standard input, and prints what CPython and lxml answer."""

import base64
import json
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


def xpath(source, expression, namespaces):
    from lxml import etree

    root = etree.fromstring(source.encode())
    order = list(root.iter())
    result = root.xpath(expression, namespaces=namespaces)
    if isinstance(result, list):
        return [each if isinstance(each, str) else order.index(each) for each in result]
    return None if result != result else result


def answer(kind, *arguments):
    try:
        return {"value": globals()[kind](*arguments)}
    except ImportError:
        return {"skipped": True}
    except Exception as error:
        return {"error": repr(error)}


json.dump([answer(*question) for question in json.load(sys.stdin)], sys.stdout)
