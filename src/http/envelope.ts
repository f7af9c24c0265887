import { toJson } from '../basics/json-writer.ts';
import { isRecord } from '../basics/values.ts';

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
  /**
   * Do not wrap a result that is an envelope already. `response` still checks and strips its data.
   * @default false
   */
  keepWrapped?: boolean | undefined;
}

/** What one envelope holds. */
export interface Enveloped {
  code?: number | string | undefined;
  message?: string | undefined;
  /** The data, written already. */
  json: string;
}

/** An envelope's options over the defaults. It keeps its shape even while it is off. */
export interface Envelope extends Pick<EnvelopeOptions, 'extra' | 'rewrap' | 'keepWrapped'> {
  enabled: boolean;
  code: number | string;
  message: string;
  keys: { code: string; message: string; data: string };
}

/** Whether this is a result that `keepWrapped` keeps: it has the code and the message, and no other key than the data's. */
export function isKeptWrapped(
  { enabled, keepWrapped, keys }: Envelope,
  result: unknown,
): result is Record<string, unknown> {
  if (!enabled || !keepWrapped || !isRecord(result)) return false;
  const own = Object.keys(result).filter((key) => result[key] !== undefined && key !== keys.data);
  return own.length === 2 && own.includes(keys.code) && own.includes(keys.message);
}

/** Writes an envelope's JSON, with any `extra` members. */
export type WriteEnvelope = (content: Enveloped, extra?: Record<string, unknown>) => string;

export function envelopeWriter(envelope: Envelope): WriteEnvelope {
  const { keys } = envelope;

  /** The text up to the data, which comes last. */
  function opening({ code = envelope.code, message = envelope.message }: Partial<Enveloped>, extra?: object): string {
    const own = { [keys.code]: code, [keys.message]: message, [keys.data]: undefined };
    // The first spread keeps the order, and the last keeps `extra` from replacing a member.
    return `${toJson({ ...own, ...extra, ...own }).slice(0, -1)},${toJson(keys.data)}:`;
  }

  const usualOpening = opening({});
  return (content, extra) => {
    const isUsual = extra === undefined && content.code === undefined && content.message === undefined;
    return `${isUsual ? usualOpening : opening(content, extra)}${content.json}}`;
  };
}
