/** saxon-js as an {@link Engine}. */
import { api, topAt, writeAsRead } from '../../core';
import type { DOMNode } from '../../index';
import type { Engine, Job } from '../transform/engine';
import { expectCompiles, transformToDocument, transformToText } from './engine';

function firstElementOf(output: DOMNode | null): DOMNode | null {
  const ELEMENT_NODE = 1;
  let node = output?.firstChild ?? null;
  while (node && node.nodeType !== ELEMENT_NODE) node = node.nextSibling;
  return node;
}

/** The engine gives either text or a tree, so the tree takes a second run. */
function markupOf(job: Job): string | null {
  const root = firstElementOf(transformToDocument({ ...job, onMessage: () => undefined }));
  return root && writeAsRead(topAt(api.fromDOM(root)));
}

export const saxonEngine: Engine = {
  compile: expectCompiles,
  run: (job) => ({ text: transformToText(job), markup: () => markupOf(job) }),
};
