/** The groups of files in which each imports all the others, directly or not. */
export function circlesIn(imports: Map<string, string[]>): string[][] {
  const reachedFrom = (start: string): Set<string> => {
    const reached = new Set(imports.get(start));
    for (const file of reached) for (const next of imports.get(file) ?? []) reached.add(next);
    return reached;
  };
  const reach = new Map([...imports.keys()].map((file) => [file, reachedFrom(file)]));
  const circles = [...reach].map(([file, reached]) =>
    [...reached].filter((other) => reach.get(other)?.has(file)).sort(),
  );
  return [...new Map(circles.filter((files) => files.length > 0).map((files) => [files.join(), files])).values()];
}
