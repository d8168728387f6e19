/** Edits several files together: all are read and changed before any is written. */
import { relative, sep } from 'node:path';
import { api, EditedFile, realPath } from '../core';
import type { Change } from './changes';
import type { Invocation } from './command-line';
import { unifiedDiff } from './diff';
import { forEachFile, report, Status } from './failures';
import { readBytes, readOptionsFor, STANDARD_INPUT } from './input';
import { print, printError } from './output';

/** A change that is made in memory, and not yet written. */
interface PendingEdit {
  /** As the user wrote it. */
  name: string;
  /** `null` for standard input. */
  file: EditedFile | null;
  before: Buffer;
  after: Buffer;
}

const isChanged = ({ before, after }: PendingEdit): boolean => !before.equals(after);

function printDiff({ file, before, after }: PendingEdit): void {
  // `patch` and `git apply` follow no links, and take only a path from the working folder.
  const path = file ? relative(realPath('.'), file.fullPath).split(sep).join('/') : 'stdin';
  print(unifiedDiff(path, before, after));
}

/** Stops at the first failure, and then says which files are already changed. */
function saveAll(edits: readonly PendingEdit[]): Status {
  const written: string[] = [];
  for (const { name, file, after } of edits) {
    try {
      if (!file) print(after);
      else if (file.save([after])) written.push(name);
    } catch (error) {
      const status = report(error, file ? name : undefined);
      if (written.length > 0) printError(`xml-etree: Already written: ${written.join(', ')}`);
      return status;
    }
  }
  return Status.success;
}

export function editFiles(invocation: Invocation, change: Change): Status {
  const { files, dryRun } = invocation;
  const edits: PendingEdit[] = [];
  const seen = new Set<string>();
  const status = forEachFile(files, (name) => {
    const file = name === STANDARD_INPUT ? null : new EditedFile(name);
    // A file that is named twice, or also through a link, is edited once.
    const identity = file?.fullPath ?? name;
    if (seen.has(identity)) return;
    seen.add(identity);

    const before = readBytes(file);
    const rewrite = (): Buffer =>
      Buffer.from(api.rewrite(before, change, readOptionsFor(invocation)));
    const edit = { name, file, before, after: file ? file.parsing(rewrite) : rewrite() };
    // A read-only file must show now, before another one is written.
    if (!dryRun && isChanged(edit)) file?.expectWritable();
    edits.push(edit);
  });

  if (status !== Status.success) {
    if (files.length > 1 && !dryRun) printError('xml-etree: No file was changed.');
    return status;
  }
  if (!dryRun) return saveAll(edits);
  edits.filter(isChanged).forEach(printDiff);
  return Status.success;
}
