/* global process, gc */
// Preloaded into the engine, where it answers a "heap" request before the engine refuses it.
process.on('message', ({ type, id }) => {
  if (type !== 'heap') return;
  // Buffers are swept on another thread, and the second collection waits for that.
  gc();
  gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  process.send({ type: 'heap', id, bytes: heapUsed + arrayBuffers });
});
