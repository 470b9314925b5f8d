/** A signal that aborts at Ctrl-C or a request to terminate. A second one ends the process at once. */
export function interruption(): AbortSignal {
  const controller = new AbortController();
  for (const name of ['SIGINT', 'SIGTERM'] as const) process.once(name, () => controller.abort(name));
  return controller.signal;
}

/** What a shell expects of a process that a signal stopped. */
export function exitCodeFor(signal: AbortSignal): number {
  return signal.reason === 'SIGINT' ? 130 : 143;
}
