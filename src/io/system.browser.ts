/** Stands in for `system.ts` where there are no files. */

function noFiles(hint: string): () => never {
  return function () {
    throw new TypeError(`There are no paths, descriptors or Node streams outside Node. ${hint}`);
  };
}

const cannotRead = noFiles('Use fromstring, or pass bytes, or pass a fetch body to parseAsync.');
const cannotWrite = noFiles('Use tostring, or pass a WritableStream to writeAsync or xmlfile.');
const cannotInclude = noFiles('Pass include a loader of your own.');

export const EditedFile = noFiles('To edit a string or bytes, use rewrite.');
export {
  cannotRead as expectReadable,
  cannotRead as fileURLToPath,
  cannotRead as readFile,
  cannotRead as readFileAsync,
};
export {
  cannotWrite as descriptorSink,
  cannotWrite as pathSink,
  cannotWrite as NodeStreamSink,
  cannotWrite as errorIfClosed,
};
export { cannotInclude as pathInside, cannotInclude as readWhole };

export const localPath = (href: string): string => href;
export const folderOf = (path: string): string => path.replace(/[^/]*$/, '');

export function besideFile(file: string, path: string): string {
  const steps: string[] = [];
  for (const step of (path.startsWith('/') ? path : folderOf(file) + path).split('/')) {
    if (step === '..' && steps.at(-1) && steps.at(-1) !== '..') steps.pop();
    else if (step !== '.') steps.push(step);
  }
  return steps.join('/');
}

export const print = (text: string): void => console.log(text.replace(/\n$/, ''));

let lastTurn = 0;
const TURN_MS = 20;

/** A timer takes milliseconds in a browser, so one is set only now and then. */
export async function nextTurn(): Promise<void> {
  if (Date.now() - lastTurn < TURN_MS) return;
  await new Promise((resolve) => setTimeout(resolve));
  lastTurn = Date.now();
}
