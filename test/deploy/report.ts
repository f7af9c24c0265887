// Prints and counts the checks.
const counts = { passed: 0, failed: 0 };

/** Whether it passed. */
export async function check(name: string, body: () => unknown): Promise<boolean> {
  try {
    await body();
  } catch (error) {
    fail(name, error);
    return false;
  }
  counts.passed++;
  console.log(`ok    ${name}`);
  return true;
}

export function fail(name: string, error: unknown): void {
  counts.failed++;
  const reason = error instanceof Error ? error.message : String(error);
  console.log(`FAIL  ${name}\n${reason.trimEnd().replace(/^/gm, '      ')}`);
}

export function finish(): never {
  console.log(`\n${counts.passed} passed, ${counts.failed} failed`);
  process.exit(counts.failed > 0 ? 1 : 0);
}
