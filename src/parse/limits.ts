import { forScripts } from '../base/hints';
import { readOptions } from '../base/options';
import { Fault } from './errors';

/** Bounds that keep hostile input from exhausting time or memory. `Infinity` lifts one. */
export interface Limits {
  /** How deeply elements may nest. The default is 20,000. */
  depth?: number | null | undefined;
  /** How many characters one tag, text, comment or DOCTYPE may have. The default is 50 million. */
  token_size?: number | null | undefined;
  /** How many bytes or characters a document that is kept whole may have. 500 million. */
  document_size?: number | null | undefined;
  /** How many times its own size entities and DTD defaults may add to the input. 100. */
  entity_expansion?: number | null | undefined;
  /** How deeply entities may refer to other entities. The default is 100. */
  entity_depth?: number | null | undefined;
}

/** @internal */
export type LimitValues = Readonly<Record<keyof Limits, number>>;

const DEFAULTS: LimitValues = {
  depth: 20_000,
  token_size: 50_000_000,
  document_size: 500_000_000,
  entity_expansion: 100,
  entity_depth: 100,
};

const HUGE = { depth: Infinity, token_size: Infinity, document_size: Infinity };

const CAUSES: Record<keyof Limits, (value: number) => string> = {
  depth: (value) => `Elements nest deeper than the limit of ${value} levels.`,
  token_size: (value) => `One text or piece of markup passes the limit of ${value} characters.`,
  document_size: (value) =>
    `The document is larger than the limit of ${value} bytes. iterparse reads any size.`,
  entity_expansion: (value) =>
    `Entities and defaults expand past the limit of ${value} times the input.`,
  entity_depth: (value) => `Entities nest deeper than the limit of ${value} levels.`,
};

/** @internal */
export function readLimits(given: unknown, isHuge: boolean): LimitValues {
  if (given === undefined && !isHuge) return DEFAULTS;
  const limits = readOptions<Limits>('limits', given, {
    depth: 'number',
    token_size: 'number',
    document_size: 'number',
    entity_expansion: 'number',
    entity_depth: 'number',
  });
  for (const [name, value] of Object.entries(limits)) {
    if (!(value >= 0)) throw new RangeError(`The limit ${name} must be 0 or more, not ${value}.`);
  }
  return { ...DEFAULTS, ...(isHuge && HUGE), ...limits };
}

/** @internal */
export function limitFault(limits: LimitValues, name: keyof Limits, offset: number): Fault {
  const hint = forScripts(` If you trust the input, raise it with { limits: { ${name}: … } }`);
  return new Fault('limit', CAUSES[name](limits[name]), offset, hint);
}
