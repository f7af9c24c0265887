// Reads server-sent events. `EventSource` cannot send a body or a token.

/** The JSON of each event, until one named `problem`, for which it throws. Leaving the loop closes the connection. */
export async function* eventsIn(stream: ReadableStream, errorFor: (problem: string) => Error): AsyncGenerator<unknown> {
  // Safari cannot iterate over a stream.
  const reader = stream.pipeThrough(new TextDecoderStream()).getReader();
  let unfinished = '';
  try {
    for (let step = await reader.read(); !step.done; step = await reader.read()) {
      const events = (unfinished + step.value).split(/\r?\n\r?\n/);
      unfinished = events.pop() as string;
      for (const event of events) {
        // Not `.`, which stops at the line separators that JSON leaves unescaped.
        const data = event.match(/(?<=(^|\n)data:)[^\n]*/g)?.join('\n');
        if (!data) continue;
        if (event.startsWith('event: problem\n')) throw errorFor(data);
        yield JSON.parse(data);
      }
    }
    if (unfinished.trim()) throw new TypeError('The last event is incomplete.');
  } finally {
    // It rejects again with an error that the stream has thrown already.
    reader.cancel().catch(() => {});
  }
}
