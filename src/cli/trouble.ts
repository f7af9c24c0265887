// What keeps the command from doing its work, as opposed to a finding.

import { readFileSync } from 'node:fs';
import { membersOf } from '../basics/values.ts';

/** Its message is all that the user needs. */
export class Trouble extends Error {}

/** In UTF-8, or in the UTF-16 that `>` writes in Windows PowerShell. */
export function readText(file: string): string {
  try {
    const bytes = readFileSync(file);
    return new TextDecoder(bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : 'utf-8').decode(bytes);
  } catch (error) {
    const { code, message } = membersOf(error);
    throw new Trouble(code === 'ENOENT' ? `There is no file ${file}.` : `${file} cannot be read: ${message}`);
  }
}
