// How a schema is looked at while it is described.
import type { Locale } from '../messages/en.ts';
import type { Components } from './components.ts';

/** A request's JSON or text, which a schema takes in, or a result, which it gives out. */
export type Side = 'json' | 'text' | 'result';

export interface View {
  side: Side;
  locale: Locale;
  components: Components;
  /** The component of each lazy schema that has been opened, by its getter and by what that gave. */
  names: Map<unknown, string>;
}

export function viewOf(side: Side, locale: Locale, components: Components): View {
  return { side, locale, components, names: new Map() };
}
