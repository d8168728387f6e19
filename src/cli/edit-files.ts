/** Edits several files together: all are read and changed before any is written. */
import { statSync } from 'node:fs';
import { relative, sep } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import {
  api,
  closeUnlessGuessed,
  EditedFile,
  Reading,
  readPieces,
  realPath,
  renderTree,
} from '../core';
import type { ElementTree } from '../index';
import { applyAction } from './changes';
import type { Action, Invocation } from './command-line';
import { forEachFile, report, Status, warn } from './failures';
import { readOptionsFor, sourceOf, warnOfRepairs } from './input';
import { expectMarkup } from './markup';
import { labelOf, print, printError, STANDARD_INPUT } from './output';
import { interruptible, uninterrupted } from './signals';
import { warnOfMisses } from './warnings';

/** A change that is made in memory, and not yet written. */
interface PendingEdit {
  /** As the user wrote it. */
  name: string;
  /** `null` for standard input or a pipe. */
  file: EditedFile | null;
  before: Buffer;
  after: Buffer;
  /** The edits that had a match in it. */
  matched: Action[];
}

const isChanged = ({ before, after }: PendingEdit): boolean => !before.equals(after);

const REFUSAL = 'xml-etree does not change a document whose structure had to be guessed.';

/** The file to edit, or `null` for input that can only be read. */
function fileFor(name: string, isInPlace: boolean): EditedFile | null {
  if (name === STANDARD_INPUT) return null;
  const status = statSync(name);
  if (!status.isFIFO() && !status.isSocket()) return new EditedFile(name);
  if (isInPlace) throw new Error('A pipe cannot be edited in place. Use --stdout.');
  return null;
}

/** The parser gets each piece as it comes, so that input which is not XML is refused at once. */
function prepare(name: string, file: EditedFile | null, invocation: Invocation): PendingEdit {
  let options = readOptionsFor(invocation);
  const reading = new Reading('edit', { ...options, preserve: true });
  const pieces: Buffer[] = [];
  const read = (): ElementTree => {
    for (const piece of file?.read(reading.reader) ?? readPieces(sourceOf(name), reading.reader)) {
      // It is copied, because the next piece overwrites it.
      pieces.push(Buffer.from(piece));
      reading.feed(piece);
    }
    return closeUnlessGuessed(reading, REFUSAL);
  };
  let tree = file ? file.parsing(read) : read();
  warnOfRepairs(name, reading);
  const bytes = (): Buffer => Buffer.concat(renderTree(tree, {}).toBytes());
  const matched: Action[] = [];
  for (const action of invocation.actions) {
    // Each edit sees comments only if it asks for them, as it would alone.
    const wanted = readOptionsFor(invocation, action);
    if (!isDeepStrictEqual(wanted, options))
      tree = api.parse(bytes(), { ...wanted, preserve: true });
    options = wanted;
    if (applyAction(name, tree.getroot(), action, invocation)) matched.push(action);
  }
  return { name, file, before: Buffer.concat(pieces), after: bytes(), matched };
}

async function printDiffs(edits: readonly PendingEdit[]): Promise<void> {
  const { unifiedDiff } = await import('./diff.js');
  for (const { name, file, before, after } of edits) {
    // `patch` and `git apply` follow no links, and take only a path from the working folder.
    const path = file ? relative(realPath('.'), file.fullPath).split(sep).join('/') : 'stdin';
    if (path.startsWith('../'))
      warn(name, 'patch and git apply refuse a file outside the working folder.');
    print(unifiedDiff(path, before, after));
  }
}

/** A file that another program has changed must show now, before any is written. */
function checkUnchanged(edits: readonly PendingEdit[]): Status {
  const files = new Map(edits.map(({ name, file }) => [name, file]));
  return forEachFile([...files.keys()], (name) => files.get(name)?.expectUnchanged());
}

/** Stops at the first failure, and then says which files are already changed. */
function saveAll(edits: readonly PendingEdit[]): Status {
  const written: string[] = [];
  for (const { name, file, after } of edits) {
    try {
      if (file?.save([after])) written.push(name);
    } catch (error) {
      const status = report(error, name);
      if (written.length > 0) printError(`xml-etree: Already written: ${written.join(', ')}`);
      return status;
    }
  }
  return Status.success;
}

export async function editFiles(invocation: Invocation): Promise<Status> {
  const { actions, files, has, pathOptions } = invocation;
  for (const { command, value } of actions)
    if (command === 'add') expectMarkup(value, pathOptions.variables);
  const isInPlace = !has('dry-run') && !has('check') && !has('stdout');
  const edits: PendingEdit[] = [];
  const seen = new Set<string>();

  const prepareFile = (name: string): void => {
    const file = fileFor(name, isInPlace);
    // A file that is named twice, or also through a link, is edited once.
    const identity = file?.fullPath ?? name;
    if (seen.has(identity)) return;
    seen.add(identity);
    const edit = prepare(name, file, invocation);
    // A read-only file must show now, before another one is written.
    if (isInPlace && isChanged(edit)) file?.expectWritable();
    edits.push(edit);
  };
  const prepareAll = (): Status => forEachFile(files, prepareFile);
  // Nothing can stop a wait for standard input but the signal itself.
  let status =
    isInPlace && !files.includes(STANDARD_INPUT) ? interruptible(prepareAll) : prepareAll();
  if (status === Status.success && isInPlace && edits.length > 1) status = checkUnchanged(edits);
  if (status !== Status.success) {
    if (files.length > 1 && isInPlace) printError('xml-etree: No file was changed.');
    return status;
  }

  warnOfMisses(invocation, new Set(edits.flatMap(({ matched }) => matched)));
  if (isInPlace || has('stdout')) {
    const saved = isInPlace ? await uninterrupted(() => saveAll(edits)) : Status.success;
    if (saved !== Status.success) return saved;
    for (const { file, after } of edits) if (!file || !isInPlace) print(after);
    return Status.success;
  }
  const changed = edits.filter(isChanged);
  if (has('dry-run')) await printDiffs(changed);
  else for (const { name } of changed) print(`${labelOf(name)}\n`);
  return has('check') && changed.length > 0 ? Status.badDocument : Status.success;
}
