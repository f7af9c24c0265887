import { andThen } from '../basics/eventually.ts';
import { aCount, aList, checkOptions } from '../basics/options.ts';
import type { Message, Rule } from '../rules/action.ts';
import { builtIn } from '../rules/builtin.ts';
import { RULE_MESSAGES } from '../rules/messages.ts';
import { type Config, type Dataset, itemOf, onlyIfAwaited } from '../validation/valibot.ts';
import { bytesOf, fileOf } from './file.ts';
import { matchingType } from './signatures.ts';

export interface UploadOptions {
  maxBytes?: number;
  /**
   * Media types, judged by the file's bytes and not by its name or header.
   * @example ['image/*', 'application/pdf']
   */
  types?: readonly string[];
}

/** Checks a file's size and type. A file that passes has the `type` that its bytes show, whatever the client said. */
export function upload<TInput extends File>(options: UploadOptions, message?: Message): Rule<TInput> {
  checkOptions('upload', options, { maxBytes: aCount, types: aList });
  const { maxBytes = Infinity, types } = options;
  // Reading a file may take a promise, which compiled code cannot wait for.
  const refusal = (name: 'upload_size' | 'upload_type', params: Record<string, unknown>) =>
    itemOf(builtIn(name, message, () => false, { params, pure: false }));
  const tooLarge = refusal('upload_size', { maxBytes });
  const wrongType = refusal('upload_type', { types });

  const action = {
    ...tooLarge,
    type: 'upload',
    params: options,
    template: [options.maxBytes && RULE_MESSAGES.upload_size, types && RULE_MESSAGES.upload_type]
      .filter(Boolean)
      .join('; '),
    '~run'(dataset: Dataset, config: Config) {
      if (!dataset.typed) return dataset;
      const file = dataset.value as File;
      if (file.size > maxBytes) return tooLarge['~run'](dataset, config);
      if (!types) return dataset;
      return onlyIfAwaited(
        andThen(bytesOf(file), (bytes) => {
          const type = matchingType(bytes, types);
          if (!type) return wrongType['~run'](dataset, config);
          return type === file.type ? dataset : { ...dataset, value: fileOf(bytes, file.name, type) };
        }),
      );
    },
  };
  return action as unknown as Rule<TInput>;
}
