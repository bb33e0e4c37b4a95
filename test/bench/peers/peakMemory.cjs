/* global process */
// Preloaded into each measured process. Linux's `maxRSS` would count the memory of the parent too.
process.on('exit', () => {
  const fs = process.getBuiltinModule('node:fs');
  const status = fs.existsSync('/proc/self/status') ? fs.readFileSync('/proc/self/status', 'utf8') : '';
  const kilobytes = /VmHWM:\s*(\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS;
  fs.writeSync(2, `\npeak ${kilobytes}\n`);
});
