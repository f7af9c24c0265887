export interface EnvelopeOptions {
  /** @default 0 */
  code?: number | string | undefined;
  /** @default 'OK' */
  message?: string | undefined;
  /**
   * Other names for the three members.
   * @example { message: 'msg' }
   */
  keys?: { code?: string; message?: string; data?: string } | undefined;
  /**
   * More members for every envelope.
   * @example ({ requestId }) => ({ requestId })
   */
  extra?: ((request: { requestId: string; locale: string; status: number }) => Record<string, unknown>) | undefined;
  /**
   * Also wrap, and apply `response` to, the 2xx JSON text that an old handler returns.
   * @default false
   */
  rewrap?: boolean | undefined;
}

export interface Content {
  code?: number | string | undefined;
  message?: string | undefined;
  data: unknown;
  /** The data's JSON, if it is at hand. */
  json?: string | undefined;
}

export function keysOf({ keys = {} }: EnvelopeOptions): [code: string, message: string, data: string] {
  const { code = 'code', message = 'message', data = 'data' } = keys;
  return [code, message, data];
}

/** Makes the function that writes an envelope's JSON. It throws what `JSON.stringify` throws. */
export function envelopeWriter(
  options: EnvelopeOptions,
): (content: Content, extra?: Record<string, unknown>) => string {
  const [codeKey, messageKey, dataKey] = keysOf(options);
  const headOf = (
    { code = options.code ?? 0, message = options.message ?? 'OK' }: Partial<Content>,
    extra?: object,
  ): string => {
    const own = { [codeKey]: code, [messageKey]: message, [dataKey]: undefined };
    // The first spread keeps the order, and the last keeps `extra` from replacing a member.
    return `${toJson({ ...own, ...extra, ...own }).slice(0, -1)},${toJson(dataKey)}:`;
  };
  const usual = headOf({});
  return (content, extra) =>
    `${(extra ?? content.code ?? content.message) === undefined ? usual : headOf(content, extra)}${content.json ?? toJson(content.data)}}`;
}

/** `undefined` is `null`. */
export function toJson(data: unknown): string {
  const json: string | undefined = JSON.stringify(data ?? null);
  if (json === undefined) throw new TypeError(`A ${typeof data} cannot be sent as JSON.`);
  return json;
}
