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
}

export function keysOf({ keys }: EnvelopeOptions): [code: string, message: string, data: string] {
  return [keys?.code ?? 'code', keys?.message ?? 'message', keys?.data ?? 'data'];
}

/** Makes the function that writes an envelope's JSON. It throws what `JSON.stringify` throws. */
export function envelopeWriter(
  options: EnvelopeOptions,
): (content: Content, extra?: Record<string, unknown>) => string {
  const [codeKey, messageKey, dataKey] = keysOf(options);
  const headOf = ({ code = options.code ?? 0, message = options.message ?? 'OK' }: Partial<Content>): string =>
    `${JSON.stringify({ [codeKey]: code, [messageKey]: message }).slice(0, -1)},${JSON.stringify(dataKey)}:`;
  const usual = headOf({});

  return (content, extra) => {
    const head = content.code === undefined && content.message === undefined ? usual : headOf(content);
    const more =
      extra && JSON.stringify({ ...extra, [codeKey]: undefined, [messageKey]: undefined, [dataKey]: undefined });
    return `${head}${toJson(content.data)}${more && more !== '{}' ? `,${more.slice(1)}` : '}'}`;
  };
}

/** `undefined` is `null`. */
export function toJson(data: unknown): string {
  const json: string | undefined = JSON.stringify(data ?? null);
  if (json === undefined) throw new TypeError(`A ${typeof data} cannot be sent as JSON.`);
  return json;
}
