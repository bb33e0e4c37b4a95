import { chromium, type Browser } from 'playwright-core';
import { findChromium } from './chromium';

const QUIET = [
  '--disable-quic',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

/** A headless browser. It throws where none can be had, so that a layer of tests fails and is never skipped. */
export function launchBrowser(extraArgs: string[] = []): Promise<Browser> {
  return chromium.launch({ ...findChromium(), args: [...QUIET, ...extraArgs] });
}
