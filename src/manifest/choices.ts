import { FORMAT_NAMES, FORMATS } from '../formats/registry';

/** Values with their titles, for the editor's controls. */
export const CHOICES = {
  format: FORMAT_NAMES.map((value) => ({ value, title: FORMATS[value].title })),
};
