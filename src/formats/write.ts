/** Turns the sheets into the data files of every listed format. */
import { checkSheets } from './checks';
import type { Sheet } from './description';
import { fileStem } from './files';
import type { DataFile } from './files';
import type { Template } from './format';
import type { FormatIssue } from './issue';
import { FORMATS } from './registry';
import type { FormatName } from './registry';
import { SPRITES_FOLDER } from './writers/godot';
import { templateExtension } from './writers/template';
import { typescriptModule } from './writers/typescript';

export interface WriteRequest {
  format: FormatName[];
  typescript: boolean;
  template?: Template;
}

/** Endings that a template could ask for, but that pages and folders have. */
const RESERVED_ENDINGS = ['png', 'webp', 'jpg', 'jpeg', SPRITES_FOLDER];

/** What follows the stem and a dot in each format's files: `json` for the first to ask, then `phaser.json`. */
function chooseEndings({ format: names, typescript, template }: WriteRequest): Map<FormatName, string> {
  const taken = new Set([...RESERVED_ENDINGS, ...(typescript ? ['ts'] : [])]);
  const endings = new Map<FormatName, string>();
  const cannotYield = names.filter((name) => FORMATS[name].capabilities.fixedFiles);
  for (const name of new Set([...cannotYield, ...names])) {
    const chosen = name === 'template' && template ? templateExtension(template.fileName) : undefined;
    const extension = chosen ?? FORMATS[name].extension;
    endings.set(name, taken.has(extension.toLowerCase()) ? `${name}.${extension}` : extension);
    taken.add(extension.toLowerCase());
  }
  return endings;
}

/** `sheets` has one sheet for each scale. The files are of use only if no issue is an error. */
export function writeFormats(
  sheets: Sheet[],
  request: WriteRequest,
): { files: DataFile[]; issues: FormatIssue[] } {
  // By message, since most findings are the same at every scale.
  const issues = new Map<string, FormatIssue>();
  const report = (issue: FormatIssue) => issues.set(issue.message, issue);
  const files = [...chooseEndings(request)].flatMap(([name, ending]) => {
    const found = checkSheets(sheets, name);
    found.forEach(report);
    if (found.some(({ severity }) => severity === 'error')) return [];
    const path = (sheet: Sheet, page = 0) => `${fileStem(sheet.name, page, sheet.scale)}.${ending}`;
    return FORMATS[name].write(sheets, { path, report, template: request.template });
  });
  if (request.typescript) files.push({ path: `${sheets[0].name}.ts`, text: typescriptModule(sheets[0]) });
  return { files, issues: [...issues.values()] };
}
