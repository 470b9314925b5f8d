import type { MessagePort } from 'node:worker_threads';
import { load } from '../assets.js';

let closed: MessagePort | undefined;

/**
 * Frees large arrays now, and leaves all views of their memory empty. V8 would wait until tens of megabytes of them have
 * piled up, which the system's allocator then seldom gives back. What is posted to a closed port is dropped at once.
 */
export function discard(...arrays: ArrayBufferView[]): void {
  if (closed === undefined) {
    closed = new (load('node:worker_threads') as typeof import('node:worker_threads')).MessageChannel().port1;
    closed.close();
  }
  closed.postMessage(
    undefined,
    arrays.map(({ buffer }) => buffer as ArrayBuffer),
  );
}
