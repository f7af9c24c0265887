/** The four rules that count something. */
function counting<TName extends string>(name: TName, one: string, many: string) {
  const unit = (param: string): string => `{${param}} {${param}:${one}|${many}}`;
  return {
    [name]: `must have exactly ${unit('count')}`,
    [`min_${name}`]: `must have at least ${unit('min')}`,
    [`max_${name}`]: `must have at most ${unit('max')}`,
    [`not_${name}`]: `must not have exactly ${unit('count')}`,
  } as Record<TName | `${'min' | 'max' | 'not'}_${TName}`, string>;
}

function same<const TKey extends string>(keys: TKey[], message: string) {
  return Object.fromEntries(keys.map((key) => [key, message])) as Record<TKey, string>;
}

function english() {
  return {
    required: 'is required',
    not_allowed: 'is not allowed',
    unknown_key: 'is not a known field',
    type: 'has the wrong type',
    repeated: 'must be given only once',
    joined: 'must be one item: to send a list, repeat the key for each item, with no commas',
    no_offset: 'must have an offset from UTC, such as Z or +08:00',
    unsafe_integer: 'has more digits than a number can hold exactly: the field must be text or a v.bigint()',
    too_complex: 'is too complex to check',

    // valibot's schemas, and the transformations that can fail
    ...same(['string', 'to_string'], 'must be a string'),
    ...same(['number', 'to_number'], 'must be a number'),
    ...same(['boolean', 'parse_boolean'], 'must be true or false'),
    ...same(['bigint', 'to_bigint'], 'must be a whole number, written as text'),
    ...same(['date', 'to_date'], 'must be a date (YYYY-MM-DD) or an ISO 8601 timestamp with an offset'),
    ...same(['object', 'loose_object', 'strict_object', 'object_with_rest', 'record'], 'must be an object'),
    ...same(['array', 'tuple', 'loose_tuple', 'strict_tuple', 'tuple_with_rest'], 'must be an array'),
    ...same(['picklist', 'enum', 'union', 'variant', 'values'], 'must be one of: {options}'),
    ...same(['literal', 'value'], 'must be {value}'),
    ...same(['file', 'blob'], 'must be a file'),
    ...same(['never', 'undefined', 'void'], 'must not be given'),
    ...same(['non_nullable', 'non_nullish'], 'must not be null'),
    ...same(['function', 'instance', 'map', 'nan', 'promise', 'set', 'symbol'], 'has the wrong type'),
    ...same(
      ['custom', 'check', 'check_items', 'partial_check', 'raw_check', 'raw_transform', 'guard', 'intersect'],
      'is not valid',
    ),
    ...same(['parse_json', 'stringify_json'], 'must be valid JSON'),
    non_optional: 'is required',
    null: 'must be null',

    // valibot's validations. For an array, `length` and its kin use the `items` messages.
    ...counting('length', 'character', 'characters'),
    ...counting('items', 'item', 'items'),
    ...counting('code_points', 'character', 'characters'),
    ...counting('graphemes', 'character', 'characters'),
    ...counting('bytes', 'byte', 'bytes'),
    ...counting('words', 'word', 'words'),
    ...counting('entries', 'entry', 'entries'),
    size: 'must have a size of {count}',
    min_size: 'must have a size of at least {min}',
    max_size: 'must have a size of at most {max}',
    not_size: 'must not have a size of {count}',
    min_value: 'must be at least {min}',
    max_value: 'must be at most {max}',
    gt_value: 'must be greater than {value}',
    lt_value: 'must be less than {value}',
    not_value: 'must not be {value}',
    not_values: 'must not be one of: {options}',
    multiple_of: 'must be a multiple of {value}',
    integer: 'must be a whole number',
    safe_integer: 'must be a whole number within ±9007199254740991',
    finite: 'must be a finite number',
    empty: 'must be empty',
    non_empty: 'must not be empty',
    trimmed: 'must not start or end with white space',
    non_trimmed: 'must start or end with white space',
    starts_with: 'must start with "{value}"',
    ends_with: 'must end with "{value}"',
    includes: 'must contain "{value}"',
    excludes: 'must not contain "{value}"',
    every_item: 'must contain only valid items',
    some_item: 'must contain a matching item',
    regex: 'must match the pattern {pattern}',
    mime_type: 'must be a file of type: {options}',
    ...same(['email', 'rfc_email'], 'must be an email address'),
    base64: 'must be Base64 text',
    bic: 'must be a BIC',
    credit_card: 'must be a credit card number',
    cuid2: 'must be a Cuid2',
    decimal: 'must be a decimal number',
    digits: 'must contain only digits',
    domain: 'must be a domain name',
    emoji: 'must contain only emoji',
    hash: 'must be a hexadecimal hash of the right length',
    hexadecimal: 'must be hexadecimal',
    hex_color: 'must be a hex color (#RRGGBB)',
    imei: 'must be an IMEI',
    ip: 'must be an IP address',
    ipv4: 'must be an IPv4 address',
    ipv6: 'must be an IPv6 address',
    isbn: 'must be an ISBN',
    isrc: 'must be an ISRC',
    iso_date: 'must be a date (YYYY-MM-DD)',
    iso_date_time: 'must be a date and time (YYYY-MM-DDThh:mm)',
    iso_date_time_second: 'must be a date and time (YYYY-MM-DDThh:mm:ss)',
    iso_time: 'must be a time (hh:mm)',
    iso_time_second: 'must be a time (hh:mm:ss)',
    iso_timestamp: 'must be a timestamp (YYYY-MM-DDThh:mm:ssZ)',
    iso_week: 'must be a week (YYYY-Www)',
    jws_compact: 'must be a compact JWS',
    ksuid: 'must be a KSUID',
    mac: 'must be a MAC address',
    mac48: 'must be a 48-bit MAC address',
    mac64: 'must be a 64-bit MAC address',
    nanoid: 'must be a Nano ID',
    octal: 'must be octal',
    slug: 'must be a slug (like-this-1)',
    ulid: 'must be a ULID',
    url: 'must be a URL',
    uuid: 'must be a UUID',

    'title.validation-error': 'Validation Error',
    'title.malformed-body': 'Malformed Body',
    'title.invalid-response': 'Invalid Response',
    'title.400': 'Bad Request',
    'title.401': 'Unauthorized',
    'title.402': 'Payment Required',
    'title.403': 'Forbidden',
    'title.404': 'Not Found',
    'title.405': 'Method Not Allowed',
    'title.406': 'Not Acceptable',
    'title.407': 'Proxy Authentication Required',
    'title.408': 'Request Timeout',
    'title.409': 'Conflict',
    'title.410': 'Gone',
    'title.411': 'Length Required',
    'title.412': 'Precondition Failed',
    'title.413': 'Content Too Large',
    'title.414': 'URI Too Long',
    'title.415': 'Unsupported Media Type',
    'title.416': 'Range Not Satisfiable',
    'title.417': 'Expectation Failed',
    'title.421': 'Misdirected Request',
    'title.422': 'Unprocessable Content',
    'title.423': 'Locked',
    'title.424': 'Failed Dependency',
    'title.425': 'Too Early',
    'title.426': 'Upgrade Required',
    'title.428': 'Precondition Required',
    'title.429': 'Too Many Requests',
    'title.431': 'Request Header Fields Too Large',
    'title.451': 'Unavailable For Legal Reasons',
    'title.500': 'Internal Server Error',
    'title.501': 'Not Implemented',
    'title.502': 'Bad Gateway',
    'title.503': 'Service Unavailable',
    'title.504': 'Gateway Timeout',
    'title.505': 'HTTP Version Not Supported',
    'title.507': 'Insufficient Storage',

    'detail.errors': 'The request has {count} {count:error|errors}.',
    'detail.json': 'The body is not valid JSON.',
    'detail.json-position': 'The first error is at line {line}, column {column}.',
    'detail.ambiguous': 'The body can be read as other data than its Content-Type says.',
    'detail.number': 'The body holds a number that is too large.',
    'detail.key': 'The request has the forbidden key "{key}".',
    'detail.charset': 'The body is not valid text in its charset.',
    'detail.compression': 'The body cannot be decompressed as its Content-Encoding says.',
    'detail.spoilt': "The body's bytes were changed on the way. Add its type to the API's binaryMediaTypes.",
    'detail.multipart': 'The body is not valid multipart/form-data.',
    'detail.file-name': 'A file name must not contain a path.',
    'detail.content-type': 'The Content-Type must be one of: {options}.',
    'detail.unknown-charset': 'The charset is not supported. Use UTF-8.',
    'detail.unknown-encoding': 'The Content-Encoding must be one of: {options}.',
    'detail.bodyBytes': 'The body is larger than {max} bytes (limits.bodyBytes).',
    'detail.values': 'The body has more than {max} JSON values (limits.values).',
    'detail.depth': 'The request nests deeper than {max} levels (limits.depth).',
    'detail.fields': 'The request has more than {max} fields (limits.fields).',
    'detail.token': 'The token is invalid or has expired.',
  };
}

let messages: Locale['messages'] | undefined;

/** The keys that every request may need. Those of `/rules` come with the rules. */
export type CoreKey = keyof ReturnType<typeof english>;

/** A language: its BCP 47 tag, and its messages by key. */
export interface Locale {
  readonly tag: string;
  readonly messages: Readonly<Record<string, string>>;
}

export const en: Locale = {
  tag: 'en',
  // Built on first use, since a valid request needs none of it.
  get messages() {
    messages ??= english();
    return messages;
  },
};
