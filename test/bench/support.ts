import { createRequire } from 'node:module';
import path from 'node:path';

/** The rivals have a package of their own. Benchmarks run from the project's root. */
export const PEERS = path.resolve('test/bench/peers');
export const requirePeer = createRequire(path.join(PEERS, 'package.json'));

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** Prints a Markdown table, as the docs hold them. */
export function printTable(title: string, head: string[], rows: (string | number)[][]): void {
  const widths = head.map((name, column) =>
    Math.max(name.length, ...rows.map((row) => `${row[column]}`.length)),
  );
  const line = (cells: (string | number)[]) =>
    `| ${cells.map((cell, column) => `${cell}`.padEnd(widths[column])).join(' | ')} |`;
  const rule = widths.map((width) => '-'.repeat(width));
  console.log(['', title, '', line(head), line(rule), ...rows.map(line)].join('\n'));
}
