/** Each key is the name of a file in handlers/, but `released`, which is api.ts on the released package. */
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
  picked: 'lambda-gate api, picked group',
  released: 'lambda-gate, released',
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

/** Those that have a file in routes/ too. */
export const ROUTES: Id[] = ['floor', 'api', 'released', ...PEERS.filter((id) => id !== 'powertools-zod')];

/** One figure for each handler that was measured. Lower is always better. */
export type Figures = Map<Id, number>;

/** The list, started one place later on each turn, so that nobody is always first or last. */
export function rotated<T>(list: T[], turn: number): T[] {
  const start = turn % list.length;
  return [...list.slice(start), ...list.slice(0, start)];
}

/** Each handler's median over so many turns. */
export async function sampled(ids: Id[], turns: number, take: (id: Id) => number | Promise<number>): Promise<Figures> {
  const samples = new Map(ids.map((id) => [id, [] as number[]]));
  for (let turn = 0; turn < turns; turn++) {
    for (const id of rotated(ids, turn)) samples.get(id)?.push(await take(id));
  }
  return new Map(
    [...samples].map(([id, list]) => [id, list.toSorted((a, b) => a - b)[Math.floor(turns / 2)] ?? Number.NaN]),
  );
}
