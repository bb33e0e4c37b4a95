import { statSync } from 'node:fs';
import { attempt } from './systemErrors';

/** Equal for names that Windows or macOS would take for the same. */
export const fold = (name: string) => name.normalize('NFC').toLowerCase();

/** Follows links. */
export const isFolder = (file: string) => attempt(() => statSync(file).isDirectory()) === true;
