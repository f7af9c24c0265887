// Finds the tokens of a text, and where it stops being JSON. V8's own error often has no position, and quotes the text.

export interface Position {
  line: number;
  column: number;
}

const WHITE_SPACE = /[ \t\r\n]*/y;
const SCALAR = /true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
/** A stretch of a string. With no bound, the pattern would need memory for each character of a long one. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: a JSON string must escape these
const CHARACTERS = /(?:[^"\\\0-\x1f]|\\["\\/bfnrt]|\\u[\da-fA-F]{4}){1,1000}/y;

/** Gets each bracket, brace, key and scalar, as it is written. */
type OnToken = (token: string) => void;

export function isJson(text: string): boolean {
  return new Scanner(text).firstError() === undefined;
}

/** Throws at the first error, as `JSON.parse` does. */
export function forEachToken(text: string, onToken: OnToken): void {
  const offset = new Scanner(text, onToken).firstError();
  if (offset !== undefined) throw new SyntaxError(`The text is not valid JSON at position ${offset}.`);
}

export function firstErrorIn(text: string): Position {
  const offset = new Scanner(text).firstError() ?? text.length;
  let line = 1;
  let lineStart = 0;
  for (let at = text.indexOf('\n'); at >= 0 && at < offset; at = text.indexOf('\n', at + 1)) {
    line++;
    lineStart = at + 1;
  }
  return { line, column: offset - lineStart + 1 };
}

/** Each method moves past what it names and says whether that was there. None recurses, since the text may nest deep. */
class Scanner {
  readonly #text: string;
  readonly #onToken: OnToken | undefined;
  /** The closing bracket of each container that is open. */
  readonly #open: string[] = [];
  #at = 0;

  constructor(text: string, onToken?: OnToken) {
    this.#text = text;
    this.#onToken = onToken;
  }

  /** Its offset, or `undefined` if the text is JSON. */
  firstError(): number | undefined {
    while (this.#upToEndOfValue()) {
      while (this.#open.length > 0 && this.#bracket(this.#open.at(-1))) this.#open.pop();
      this.#match(WHITE_SPACE);
      if (this.#open.length === 0) return this.#at < this.#text.length ? this.#at : undefined;
      if (!this.#mark(',') || (this.#open.at(-1) === '}' && !this.#key())) break;
    }
    return this.#at;
  }

  /** Any opening brackets, and then a scalar or an empty container. */
  #upToEndOfValue(): boolean {
    for (;;) {
      const closer = this.#bracket('[') ? ']' : this.#bracket('{') && '}';
      if (!closer) return this.#text[this.#at] === '"' ? this.#string() : this.#scalar();
      if (this.#bracket(closer)) return true;
      this.#open.push(closer);
      if (closer === '}' && !this.#key()) return false;
    }
  }

  #key(): boolean {
    return this.#string() && this.#mark(':');
  }

  #string(): boolean {
    if (!this.#mark('"')) return false;
    const start = this.#at - 1;
    while (this.#match(CHARACTERS));
    return this.#character('"') && this.#tokenFrom(start);
  }

  #scalar(): boolean {
    const start = this.#at;
    return this.#match(SCALAR) && this.#tokenFrom(start);
  }

  #bracket(bracket: string | undefined): boolean {
    return this.#mark(bracket) && this.#tokenFrom(this.#at - 1);
  }

  #tokenFrom(start: number): true {
    this.#onToken?.(this.#text.slice(start, this.#at));
    return true;
  }

  #mark(mark: string | undefined): boolean {
    this.#match(WHITE_SPACE);
    return this.#character(mark);
  }

  #character(character: string | undefined): boolean {
    if (this.#text[this.#at] !== character) return false;
    this.#at++;
    return true;
  }

  #match(pattern: RegExp): boolean {
    pattern.lastIndex = this.#at;
    if (!pattern.test(this.#text)) return false;
    this.#at = pattern.lastIndex;
    return true;
  }
}
