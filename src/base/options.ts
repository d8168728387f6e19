import { isRecord, wrongType } from './arguments';

/**
 * For each option, its `typeof`, or `any` where the code that uses it checks it. `number or null` is
 * for an option whose `null` means something other than the default.
 */
export type OptionTypes<Options> = Record<
  keyof Options,
  'string' | 'boolean' | 'number' | 'number or null' | 'function' | 'object' | 'any'
>;

/** Options that were checked, and hold no `null`. */
export type Checked<Options> = { [Key in keyof Options]?: NonNullable<Options[Key]> };

/** For each option, the calls that a user who has passed it elsewhere is sent to. */
const homes = new Map<string, string[]>();

/** Returns the types of a call's options, and notes that they belong to that call. */
export function optionsOf<const Types extends object>(caller: string, types: Types): Types {
  for (const key of Object.keys(types)) homes.set(key, [...(homes.get(key) ?? []), caller]);
  return types;
}

/**
 * Checks an options object, and returns it without the options that are `null` or `undefined`,
 * which both ask for the default.
 */
export function readOptions<Options extends object>(
  caller: string,
  given: unknown,
  types: OptionTypes<Options>,
): Checked<Options> {
  if (given === undefined || given === null) return {};
  if (!isRecord(given)) throw wrongType(`The options of ${caller}`, 'an object', given);
  const options: Record<string, unknown> = {};
  for (const key of Object.keys(given)) {
    const value = given[key];
    if (!Object.hasOwn(types, key)) {
      const home = homes
        .get(key)
        ?.filter((each) => each !== caller)
        .join(' and ');
      const hint = home ? `It belongs to ${home}.` : suggest(key, Object.keys(types));
      throw new TypeError(`${caller} has no option "${key}". ${hint}`);
    }
    const type = types[key as keyof Options];
    if (value === null && type === 'number or null') options[key] = null;
    if (value === undefined || value === null) continue;
    if (type !== 'any' && !type.startsWith(typeof value)) {
      throw wrongType(`The option ${key} of ${caller}`, `of type ${type}`, value);
    }
    options[key] = value;
  }
  return options as never;
}

const simplified = (name: string): string => name.slice(0, 40).toLowerCase().replace(/[_-]/g, '');

/** The choices that differ from a name only by case, `_` or a slip of the keys, nearest first. */
export function nearSpellings(wrong: string, choices: readonly string[]): string[] {
  const most = Math.min(Math.ceil(wrong.length / 4), 3);
  return choices
    .map((choice) => ({ choice, distance: editDistance(simplified(wrong), simplified(choice)) }))
    .filter(({ distance }) => distance <= most && distance < wrong.length)
    .sort((a, b) => a.distance - b.distance)
    .map(({ choice }) => choice);
}

/** A sentence that lists the choices, after one that names the nearest if any is near. */
export function suggest(wrong: string, choices: readonly string[]): string {
  const nearest = nearSpellings(wrong, choices).at(0);
  return `${nearest ? `Did you mean "${nearest}"? ` : ''}The choices are: ${choices.join(', ')}.`;
}

/** Two letters that have changed places count as one slip. */
function editDistance(from: string, to: string): number {
  let earlier: number[] = [];
  let row = Array.from({ length: to.length + 1 }, (_, column) => column);
  for (let i = 0; i < from.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < to.length; j++) {
      const isSwap = i > 0 && j > 0 && from[i] === to[j - 1] && from[i - 1] === to[j];
      const swapped = isSwap ? earlier[j - 1] + 1 : Infinity;
      next.push(Math.min(swapped, row[j] + Number(from[i] !== to[j]), row[j + 1] + 1, next[j] + 1));
    }
    [earlier, row] = [row, next];
  }
  return row[to.length];
}
