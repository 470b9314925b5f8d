import { load } from '../assets.js';

/** A run over fewer bytes stays small anyway, and would pay for a flag with slower starts of its threads. */
const MIN_BYTES = 256 << 20;
let isTight = false;

/** Where memory is plentiful, V8 lets a heap grow to four times what is alive. This holds it close during a long run. */
export function tightenHeapFor(bytes: number): void {
  if (isTight || bytes < MIN_BYTES || process.versions.bun || process.versions.deno) return;
  isTight = true;
  (load('node:v8') as typeof import('node:v8')).setFlagsFromString('--heap-growing-percent=20');
}
