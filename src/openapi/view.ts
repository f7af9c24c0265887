// How a schema is looked at while it is described.
import type { Locale } from '../messages/en.ts';
import type { Components } from './components.ts';
import type { Models, Side } from './models.ts';

/** What all operations of one document share. */
export interface Shared {
  components: Components;
  models: Models;
}

export interface View extends Shared {
  side: Side;
  locale: Locale;
  /** The contract has a `timeZone`, so a request's time needs no offset. */
  takesClockTimes?: boolean;
  /** The component of each lazy schema that has been opened, by its getter and by what that gave. */
  names: Map<unknown, string>;
}

export function viewOf(side: Side, locale: Locale, { components, models }: Shared): View {
  return { side, locale, components, models, names: new Map() };
}
