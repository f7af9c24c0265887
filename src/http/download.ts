// The headers that send a client elsewhere, or make it save a file. What goes into them is often a user's text.

/** Escapes what a URL cannot hold, and leaves the escapes that it has. */
export function locationOf(url: string | URL): string {
  return String(url)
    .toWellFormed()
    .replace(/[^!-~]+|\\/g, encodeURIComponent);
}

/** A path's separators, control characters, and the marks that reverse text to disguise an extension. */
const UNSAFE_IN_A_NAME = /[/\\\p{Cc}\p{Bidi_Control}\u2028\u2029]|^\.+$/gu;

/** File systems take about this many characters, and a gateway limits the size of headers. */
const MAX_NAME_LENGTH = 255;
const KEPT_ENDING = 20;

/** RFC 6266: a name in ASCII for old clients, and the exact one beside it if that differs. */
export function attachment(given: string | undefined): string {
  if (!given) return 'attachment';
  const short =
    given.length > MAX_NAME_LENGTH ? given.slice(0, MAX_NAME_LENGTH - KEPT_ENDING) + given.slice(-KEPT_ENDING) : given;
  const name = short.toWellFormed().replace(UNSAFE_IN_A_NAME, '_');
  // Some browsers decode a `%` in the plain name, and some do not know an escaped quote.
  const ascii = name.replace(/[^ -~]|["%]/gu, '_');
  const plain = `attachment; filename="${ascii}"`;
  if (ascii === name) return plain;
  const exact = encodeURIComponent(name).replace(
    /['()*]/g,
    (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`,
  );
  return `${plain}; filename*=UTF-8''${exact}`;
}
