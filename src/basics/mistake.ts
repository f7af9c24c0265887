/** An error for the programmer, never shown to a client. The message says what is wrong and what to write instead. */
export function mistake(message: string): TypeError {
  return new TypeError(`lambda-gate: ${message}`);
}

const warned = new Set<string>();

/** For a definition that works, but probably not as its author meant. Each message is printed once in a process. */
export function warnOfMistake(message: string): void {
  if (warned.has(message)) return;
  warned.add(message);
  console.warn(`lambda-gate: ${message}`);
}
