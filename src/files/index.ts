// `lambda-gate/files`: multipart bodies, and a rule for the files in them.
export { multipart } from './multipart.ts';
export type { UploadOptions } from './upload.ts';
export { upload } from './upload.ts';
