/** Passes the first value on at once, and then at most the newest in each interval. */
export function throttle<T>(pass: (value: T) => void, milliseconds: number) {
  let timer: NodeJS.Timeout | undefined;
  let waiting: [T] | undefined;
  const call = (value: T): void => {
    waiting = timer && [value];
    if (timer) return;
    pass(value);
    timer = setTimeout(() => {
      timer = undefined;
      if (waiting) call(...waiting);
    }, milliseconds);
  };
  return { call, stop: () => clearTimeout(timer) };
}
