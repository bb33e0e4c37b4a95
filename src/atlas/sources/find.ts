/** Finds the files that `sources` names, and gives each its sprite name. */
import { readdirSync, realpathSync, type Dirent } from 'node:fs';
import path from 'node:path';
import { closestTo } from '../../manifest/expectation';
import { LIMITS } from '../../limits';
import type { Manifest } from '../../manifest/manifest';
import { IMAGE_EXTENSIONS, isPassedOver, isWithin, labelOf, relativePath } from '../../manifest/paths';
import type { Finding } from '../../manifest/problem';
import { isFolder } from '../fileSystem';
import { isTimeToPause, pause } from '../job';
import { compareNatural } from '../naturalOrder';
import { attempt, explain } from '../systemErrors';
import { resolveEntry, resolveExclusion, type SourceEntry } from './entries';

export interface SourceFile {
  /** Absolute. */
  file: string;
  /** Relative to the manifest, for messages. */
  label: string;
  name: string;
  /** The name without an extension, even where extensions are kept. */
  stem: string;
  ninePatch: boolean;
  /** Its index in `sources`. */
  entry: number;
}

export interface Watched {
  path: string;
  recursive: boolean;
}

export interface FoundSources {
  /** In natural name order. */
  files: SourceFile[];
  watched: Watched[];
  findings: Finding[];
}

const ART_EXTENSIONS = [
  'psd',
  'psb',
  'ase',
  'aseprite',
  'kra',
  'xcf',
  'ai',
  'clip',
  'afdesign',
  'afphoto',
  'pdn',
  'ora',
  'pxo',
  'tga',
  'tif',
  'tiff',
  'avif',
  'heic',
  'dds',
  'exr',
];
/** Bounds a tangle of linked folders, which can hold more paths than any disk holds files. */
const MOST_ENTRIES = 10 * LIMITS.sprites;

const extensionOf = (name: string) => path.extname(name).slice(1).toLowerCase();

/** A finding about one file; `message` follows the file's name. */
export function aboutFile(
  manifest: Manifest,
  { file, entry }: Pick<SourceFile, 'file' | 'entry'>,
  { severity = 'error', code, message }: Pick<Finding, 'code' | 'message'> & Partial<Finding>,
): Finding {
  const label = labelOf(manifest.folder, file);
  return { severity, code, message: `${label} ${message}`, path: ['sources', entry], subject: file };
}

class Finder {
  readonly files = new Map<string, SourceFile>();
  readonly watched: Watched[] = [];
  readonly findings: Finding[] = [];
  readonly unreadableArt = new Set<string>();
  private visited = 0;
  /** From the manifest to the folder being searched. */
  private labelBase = '';
  private readonly exclusions;

  constructor(
    private readonly manifest: Manifest,
    private readonly signal: AbortSignal | undefined,
  ) {
    this.exclusions = manifest.settings.sources
      .filter((written) => written.startsWith('!'))
      .map((written) => resolveExclusion(manifest.folder, written.slice(1)));
  }

  get isOverLimit(): boolean {
    return this.files.size > LIMITS.sprites || this.visited > MOST_ENTRIES;
  }

  async search(source: SourceEntry, entry: number): Promise<void> {
    const base = relativePath(
      this.manifest.folder,
      source.kind === 'file' ? path.dirname(source.path) : source.path,
    );
    this.labelBase = base === '.' ? '' : `${base}/`;
    this.watched.push({ path: source.path, recursive: source.kind !== 'file' });
    if (source.kind === 'missing') this.findings.push(this.missing(source.path, entry));
    else if (source.kind !== 'file') await this.walk(source, entry, source.path, '', []);
    else if (!this.isExcluded(source.path)) this.add(source.path, path.basename(source.path), entry);
  }

  private isExcluded(file: string): boolean {
    return this.exclusions.some((excludes) => excludes(file));
  }

  private missing(file: string, entry: number): Finding {
    const guess = closestTo(path.basename(file), attempt(() => readdirSync(path.dirname(file)).sort()) ?? []);
    const advice = guess
      ? `Did you mean "${guess}"?`
      : 'Create it, or correct "sources"; paths start at the manifest’s folder.';
    return aboutFile(
      this.manifest,
      { file, entry },
      { code: 'missing-source', message: `does not exist. ${advice}` },
    );
  }

  private add(file: string, relative: string, entry: number): void {
    if (this.files.has(file)) return;
    const extension = path.extname(relative);
    const bare = relative.slice(0, relative.length - extension.length).normalize('NFC');
    const ninePatch = /[^/]\.9$/.test(bare) && extension.toLowerCase() === '.png';
    const stem = ninePatch ? bare.slice(0, -2) : bare;
    const name = this.manifest.settings.keepExtensions ? stem + extension : stem;
    this.files.set(file, { file, label: this.labelBase + relative, name, stem, ninePatch, entry });
  }

  /** `ancestors` are the real paths of the folders on the way here. */
  private async walk(
    source: SourceEntry,
    entry: number,
    folder: string,
    prefix: string,
    ancestors: string[],
  ) {
    let children: Dirent[], real: string;
    try {
      real = realpathSync.native(folder);
      // A link to a folder that we are already in, or to one that holds it, is a loop.
      if (ancestors.some((ancestor) => isWithin(real, ancestor))) return;
      children = readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
    } catch (error) {
      const message = `cannot be read: ${explain(error)}`;
      this.findings.push(aboutFile(this.manifest, { file: folder, entry }, { code: 'unreadable', message }));
      return;
    }
    // Watchers do not follow links.
    if (real !== path.join(ancestors.at(-1) ?? path.dirname(folder), path.basename(folder))) {
      this.watched.push({ path: real, recursive: true });
    }
    for (const child of children) {
      if (isTimeToPause()) await pause(this.signal);
      this.visited++;
      if (this.isOverLimit) return;
      const file = path.join(folder, child.name);
      if (isPassedOver(child.name) || this.isExcluded(file)) continue;
      const relative = prefix + child.name;
      const isLink = child.isSymbolicLink();
      if (isLink ? isFolder(file) : child.isDirectory()) {
        const mayMatchBelow = source.kind !== 'glob' || ancestors.length + 1 < source.depth;
        if (mayMatchBelow) {
          await this.walk(source, entry, file, `${relative}/`, [...ancestors, real]);
        }
      } else if (source.kind !== 'glob' || source.matches(relative.normalize('NFC'))) {
        const extension = extensionOf(child.name);
        if (ART_EXTENSIONS.includes(extension)) this.unreadableArt.add(file);
        if (!IMAGE_EXTENSIONS.includes(extension)) continue;
        this.add(file, relative, entry);
        if (isLink)
          this.watched.push({ path: attempt(() => realpathSync.native(file)) ?? file, recursive: false });
      }
    }
  }
}

function artNote(manifest: Manifest, files: string[]): Finding {
  const kinds = [...new Set(files.map((file) => `.${extensionOf(file)}`))].sort().join(', ');
  const count = files.length === 1 ? '1 art file is' : `${files.length} art files are`;
  const example = labelOf(manifest.folder, files[0]);
  const message = `${count} of a type that cannot be packed (${kinds}), such as ${example}. Export to PNG whatever belongs in the atlas.`;
  return { severity: 'note', code: 'unread-art', message, path: ['sources'] };
}

export async function findSources(manifest: Manifest, signal?: AbortSignal): Promise<FoundSources> {
  const finder = new Finder(manifest, signal);
  for (const [entry, written] of manifest.settings.sources.entries()) {
    if (!written.startsWith('!')) await finder.search(resolveEntry(manifest.folder, written), entry);
  }
  const { watched, findings } = finder;
  if (finder.isOverLimit) {
    const message = `The sources are past the limit of ${LIMITS.sprites} sprites or ${MOST_ENTRIES} files. Narrow "sources", or split the atlas.`;
    return {
      files: [],
      watched,
      findings: [{ severity: 'error', code: 'sprite-limit', message, path: ['sources'] }],
    };
  }
  if (finder.unreadableArt.size > 0) findings.push(artNote(manifest, [...finder.unreadableArt]));
  const files = [...finder.files.values()].sort((a, b) => compareNatural(a.name, b.name));
  return { files, watched, findings };
}
