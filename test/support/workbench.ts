/** Drives a real VS Code, served from this machine, in a browser. */
import assert from 'node:assert/strict';
import { mkdtempSync, readdirSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import type { Browser, BrowserContextOptions, FrameLocator, Locator, Page } from 'playwright-core';
import { startServer, type Server, type ServerOptions } from '../../scripts/vscode/server';
import { launchBrowser } from './browser';
import { eventually, PATIENCE_MS } from './eventually';

/** Nothing that would open, pop up or save by itself. */
export const QUIET_SETTINGS = {
  'workbench.startupEditor': 'none',
  'workbench.colorTheme': 'Default Dark Modern',
  'workbench.tips.enabled': false,
  'workbench.hover.delay': 1_000_000,
  'workbench.reduceMotion': 'off',
  'editor.hover.enabled': false,
  'editor.lightbulb.enabled': 'off',
  'workbench.welcomePage.walkthroughs.openOnInstall': false,
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'chat.disableAIFeatures': true,
  'files.autoSave': 'off',
  'editor.autoClosingBrackets': 'never',
  'editor.autoSurround': 'never',
  'editor.quickSuggestions': { other: 'off', strings: 'off' },
  'editor.suggestOnTriggerCharacters': false,
  'remote.autoForwardPorts': false,
  'remote.autoForwardPortsSource': 'output',
  'editor.minimap.enabled': false,
  'explorer.compactFolders': false,
  'telemetry.telemetryLevel': 'off',
  'workbench.enableExperiments': false,
  'extensions.autoCheckUpdates': false,
  'extensions.ignoreRecommendations': true,
  'json.schemaDownload.enable': false,
  'security.workspace.trust.startupPrompt': 'never',
};

const LOOPBACK_ONLY = '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1';

/** A server, a browser and a scratch folder, which end together. */
export class Session {
  private constructor(
    readonly scratch: string,
    readonly server: Server,
    readonly browser: Browser,
  ) {}

  static async start(options: Omit<ServerOptions, 'home'> = {}): Promise<Session> {
    const scratch = realpathSync(mkdtempSync(path.join(tmpdir(), 'atlas-packer-')));
    const settings = { ...QUIET_SETTINGS, ...options.settings };
    const browser = await launchBrowser(['--disable-gpu', LOOPBACK_ONLY]);
    try {
      const server = await startServer({ ...options, settings, home: path.join(scratch, 'server') });
      return new Session(scratch, server, browser);
    } catch (error) {
      await browser.close();
      throw error;
    }
  }

  async newPage(options: BrowserContextOptions = {}): Promise<Page> {
    const page = await this.browser.newPage({ viewport: { width: 1600, height: 900 }, ...options });
    page.setDefaultTimeout(PATIENCE_MS);
    return page;
  }

  async open(workspace: string | URL, options?: BrowserContextOptions): Promise<Workbench> {
    const page = await this.newPage(options);
    await page.goto((workspace instanceof URL ? workspace : this.server.address(workspace)).href);
    await page.getByRole('treeitem').first().waitFor();
    return new Workbench(page);
  }

  async stop(): Promise<void> {
    await this.browser.close();
    await this.server.stop();
    rmSync(this.scratch, { recursive: true, force: true, maxRetries: 5 });
  }
}

/** A short wait, for a step that is tried again if it does not take. */
const BRIEFLY = { timeout: 3000 };

export class Workbench {
  constructor(readonly page: Page) {}

  explorerItem(name: string): Locator {
    return this.page.locator('.explorer-folders-view').getByRole('treeitem', { name, exact: true });
  }

  /** Chooses from the Explorer's context menu, once the extension has put the entry there. */
  async explorerMenu(name: string, entry: string): Promise<void> {
    const item = this.page.getByRole('menuitem', { name: entry });
    await eventually(async () => {
      if (await this.page.getByRole('menu').count()) await this.page.keyboard.press('Escape');
      await this.explorerItem(name).click({ button: 'right', ...BRIEFLY });
      await item.hover(BRIEFLY);
    });
    // A fresh menu ignores clicks.
    await eventually(async () => {
      if (await item.isVisible()) await item.click(BRIEFLY);
      await item.waitFor({ state: 'hidden', timeout: 500 });
    });
  }

  /** Types into the quick input, opened by a click so that no webview can swallow the key, and picks a row. */
  async quickAccess(typed: string, label: string): Promise<void> {
    const widget = this.page.locator('.quick-input-widget');
    const row = widget.getByRole('option').filter({ has: this.page.getByText(label, { exact: true }) });
    await eventually(async () => {
      if (!(await widget.isVisible())) await this.page.locator('.command-center-quick-pick').click(BRIEFLY);
      await widget.locator('input[type=text]').fill('', BRIEFLY);
      await widget.locator('input[type=text]').fill(typed, BRIEFLY);
      await row.first().click(BRIEFLY);
    });
  }

  /** Runs a command from the palette, by its full title. */
  command(title: string): Promise<void> {
    return this.quickAccess(`>${title}`, title);
  }

  openFile(name: string): Promise<void> {
    return this.quickAccess(name, name);
  }

  /** Answers the dialog that a remote window has for choosing a folder. */
  async chooseFolder(folder: string): Promise<void> {
    const widget = this.page.locator('.quick-input-widget');
    const input = widget.locator('input[type=text]');
    await widget.getByRole('option', { name: '..' }).waitFor();
    // The dialog rewrites the field as it loads each folder.
    await eventually(async () => {
      await input.fill(folder + path.sep, BRIEFLY);
      const [child] = readdirSync(folder, { withFileTypes: true }).filter((entry) => entry.isDirectory());
      await widget
        .getByRole('option')
        .nth(1)
        .waitFor({ state: child ? 'visible' : 'detached', ...BRIEFLY });
      assert.equal(await input.inputValue(), folder + path.sep);
    });
    await eventually(async () => {
      if (await widget.isVisible()) await widget.getByRole('button', { name: 'OK' }).click(BRIEFLY);
      await widget.waitFor({ state: 'hidden', ...BRIEFLY });
    });
  }

  /** The page of a preview that is in sight, counted from the left. */
  async preview(position = 0): Promise<FrameLocator> {
    const name = await eventually(async () => {
      const frames = await this.page
        .locator('iframe.webview.ready[src*="extensionId=atlas-packer"]:visible')
        .all();
      const placed = await Promise.all(
        frames.map(async (frame) => ({
          name: await frame.getAttribute('name', BRIEFLY),
          x: (await frame.boundingBox(BRIEFLY))?.x ?? 0,
        })),
      );
      return placed.sort((a, b) => a.x - b.x)[position].name;
    });
    const preview = this.page.frameLocator(`iframe.webview[name="${name}"]`).frameLocator('#active-frame');
    await settled(preview);
    return preview;
  }

  /** Drags the sash to the left of the last editor group until the group has this width. */
  async resizeLastGroup(width: number): Promise<void> {
    const box = (await this.page.locator('.editor-group-container').last().boundingBox())!;
    const { mouse } = this.page;
    await mouse.move(box.x - 1, box.y + 15);
    await mouse.down();
    await mouse.move(box.x - 1 + box.width - width, box.y + 15, { steps: 3 });
    await mouse.up();
  }
}

/** Waits until every edit has come back as a finished layout, or as a problem. */
export async function settled(preview: FrameLocator): Promise<void> {
  await preview.locator('.app[data-settled=true]').waitFor();
}
