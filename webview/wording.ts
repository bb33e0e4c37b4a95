import type { Size } from '../src/packing/types';

export function whole(amount: number): string {
  return amount.toLocaleString('en');
}

export function count(amount: number, noun: string): string {
  return `${whole(amount)} ${noun}${amount === 1 ? '' : 's'}`;
}

export function percent(fraction: number): string {
  return `${(fraction * 100).toFixed(1)}%`;
}

export function size({ width, height }: Size): string {
  return `${width} × ${height}`;
}

export function bytes(amount: number): string {
  if (amount < 1024) return `${amount} B`;
  if (amount < 2 ** 20) return `${Math.round(amount / 1024)} KB`;
  return `${(amount / 2 ** 20).toFixed(amount < 10 * 2 ** 20 ? 2 : 1)} MB`;
}
