/** The edit calls with their arguments checked, for `Element` and `ElementTree` alike. */
import { optionsOf } from '../../base/options';
import { bind } from '../../base/signature';
import type { Element } from '../element';
import { XPATH_OPTIONS, type XPathOptions } from '../queries/queries';
import type { Top } from '../top';
import { drop, DROP_OPTIONS, type DropOptions } from './drop';
import { ensure } from './ensure';
import { expectNoSearchForHidden } from './hidden-nodes';
import { all, type AllOptions, one, textof } from './one';
import { put, PUT_OPTIONS, type PutOptions, type PutValue } from './put';
import { Selection } from './selection';

type Arguments = ArrayLike<unknown>;

const ALL_OPTIONS = optionsOf('all', { ...XPATH_OPTIONS, missing_ok: 'boolean' });

/** @internal */
export class EditCalls {
  constructor(private readonly top: Top) {}

  one(args: Arguments): Element {
    return one(this.select('one(path, [])', args));
  }

  all(args: Arguments): Element[] {
    const [path, options] = bind<AllOptions, [string]>('all(path, [])', args, ALL_OPTIONS);
    return all(this.checkedSelection(path, options), options);
  }

  textof(args: Arguments): string {
    return textof(this.select('textof(path, [])', args));
  }

  ensure(args: Arguments): Element {
    return ensure(this.select('ensure(path, [])', args));
  }

  put(args: Arguments): number {
    const [path, value, options] = bind<PutOptions, [string, PutValue]>(
      'put(path, value, [])',
      args,
      PUT_OPTIONS,
    );
    return put(this.checkedSelection(path, options), value, options);
  }

  drop(args: Arguments): number {
    const [path, options] = bind<DropOptions, [string]>('drop(path, [])', args, DROP_OPTIONS);
    return drop(this.checkedSelection(path, options), options);
  }

  private select(signature: string, args: Arguments): Selection {
    const [path, options] = bind<XPathOptions, [string]>(signature, args, XPATH_OPTIONS);
    return this.checkedSelection(path, options);
  }

  private checkedSelection(path: string, options: XPathOptions): Selection {
    const selection = new Selection(this.top, path, options);
    expectNoSearchForHidden(selection);
    return selection;
  }
}
