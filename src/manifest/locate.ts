/** Gives findings their place in the manifest's text. */
import type { Node } from 'jsonc-parser';
import { editManifest } from './edit';
import { descend } from './parse';
import type { Finding, Problem } from './problem';

type Span = { offset: number; length: number };

/** A fix costs a parse of the whole text, and nobody applies the thousandth. */
const MOST_FIXES = 50;

/** Returns a function from an offset to its line and column, from 1. */
export function positionsIn(text: string): (offset: number) => { line: number; column: number } {
  const starts = [0, ...Array.from(text.matchAll(/\r\n|\r|\n/g), (match) => match.index + match[0].length)];
  return (offset) => {
    let [low, high] = [0, starts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: offset - starts[low] + 1 };
  };
}

/** A whole object is marked by its key or its brace, so that the mark does not cover its lines. */
function spanOf(root: Node, { path, key }: Finding): Span {
  const { node } = descend(root, path);
  const keyNode = node.parent?.type === 'property' ? node.parent.children?.[0] : undefined;
  const isContainer = node.type === 'object' || node.type === 'array';
  const { offset, length } = key || isContainer ? (keyNode ?? { offset: node.offset, length: 1 }) : node;
  return { offset, length };
}

function fixOf(text: string, span: Span, { key, remedy }: Finding): Problem['fix'] {
  if (key?.rename)
    return { title: `Change to "${key.rename}"`, edit: { ...span, content: JSON.stringify(key.rename) } };
  const edit = remedy && editManifest(text, remedy.changes);
  return edit && { title: remedy.title, edit };
}

export function locate(
  file: string,
  text: string,
  root: Node | undefined,
  findings: readonly Finding[],
): Problem[] {
  const positionOf = positionsIn(text);
  let fixes = 0;
  return findings.map((finding) => {
    const { severity, code, message, subject } = finding;
    const span = root ? spanOf(root, finding) : { offset: 0, length: 0 };
    const fix = fixes < MOST_FIXES ? fixOf(text, span, finding) : undefined;
    if (fix) fixes++;
    return {
      severity,
      code,
      message,
      file,
      ...span,
      ...positionOf(span.offset),
      ...(subject && { subject }),
      ...(fix && { fix }),
    };
  });
}
