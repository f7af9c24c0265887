// `lambda-gate/files`: bodies that hold files, and a rule for those files.
export { bytes } from './bytes.ts';
export { multipart } from './multipart.ts';
export type { UploadOptions } from './upload.ts';
export { upload } from './upload.ts';
