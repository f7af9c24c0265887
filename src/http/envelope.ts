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

/** An envelope's options over the defaults. It keeps its shape even while it is off. */
export interface Envelope extends Pick<EnvelopeOptions, 'extra' | 'rewrap'> {
  enabled: boolean;
  code: number | string;
  message: string;
  keys: { code: string; message: string; data: string };
}

/** Makes the function that writes an envelope's JSON. It throws what `JSON.stringify` throws. */
export function envelopeWriter(envelope: Envelope): (content: Content, extra?: Record<string, unknown>) => string {
  const { keys } = envelope;
  const headOf = ({ code = envelope.code, message = envelope.message }: Partial<Content>, extra?: object): string => {
    const own = { [keys.code]: code, [keys.message]: message, [keys.data]: undefined };
    // The first spread keeps the order, and the last keeps `extra` from replacing a member.
    return `${toJson({ ...own, ...extra, ...own }).slice(0, -1)},${toJson(keys.data)}:`;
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
