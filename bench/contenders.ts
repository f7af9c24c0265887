/** Each key is the name of a file in handlers/. */
export const NAMES = {
  floor: 'JSON.parse, no validation',
  api: 'lambda-gate api',
  gate: 'lambda-gate gate',
  'middy-valibot': 'Middy + valibot by hand',
  'middy-ajv': 'Middy validator (Ajv)',
  'powertools-zod': 'Powertools parser + zod',
  'powertools-compiled': 'Powertools parser + z.compile',
  'powertools-router': 'Powertools router + zod',
  hono: 'Hono + valibot',
  grouped: 'lambda-gate api, grouped model',
  minimal: 'lambda-gate api, minimal function',
};

export type Id = keyof typeof NAMES;

export const PEERS: Id[] = [
  'middy-valibot',
  'middy-ajv',
  'powertools-zod',
  'powertools-compiled',
  'powertools-router',
  'hono',
];

export const CONTENDERS: Id[] = ['floor', 'api', 'gate', ...PEERS];

/** One figure for each handler that was measured. Lower is always better. */
export type Figures = Map<Id, number>;

/** The list, started one place later on each turn, so that nobody is always first or last. */
export function rotated<T>(list: T[], turn: number): T[] {
  const start = turn % list.length;
  return [...list.slice(start), ...list.slice(0, start)];
}
