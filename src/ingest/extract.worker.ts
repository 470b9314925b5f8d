import { parentPort } from 'node:worker_threads';
import { messageOf } from '../errors.js';
import type { IsolatedName } from './formats/registry.js';
import type { DocumentExtractor } from './formats/types.js';
import type { Job, Reply } from './isolate.js';
import { SkipError } from './skip.js';

const EXTRACTORS: Record<IsolatedName, () => Promise<DocumentExtractor>> = {
  pdf: async () => (await import('./formats/pdf.js')).extractPdf,
  docx: async () => (await import('./formats/docx.js')).extractDocx,
  odt: async () => (await import('./formats/odt.js')).extractOdt,
  epub: async () => (await import('./formats/epub.js')).extractEpub,
  eml: async () => (await import('./formats/email.js')).extractEmail,
};

async function answer({ format, bytes, encoding }: Job): Promise<Reply> {
  const extract = await EXTRACTORS[format]();
  const warnings: string[] = [];
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  try {
    return { document: await extract(buffer, { encoding, warn: (message) => warnings.push(message) }), warnings };
  } catch (error) {
    return { reason: error instanceof SkipError ? error.message : `damaged: ${messageOf(error)}` };
  }
}

// Libraries report every oddity in a file on the console, which belongs to the program that uses ir.
for (const method of ['log', 'info', 'warn', 'error', 'debug'] as const) console[method] = () => {};
// PDF.js leaves promises rejected behind it on files that it goes on to read.
process.on('unhandledRejection', () => {});
// Without it PDF.js inflates into one buffer, which goes back to the system when this thread is stopped. The stream's
// thousands of small chunks would stay with the process.
Reflect.deleteProperty(globalThis, 'DecompressionStream');

parentPort!.on('message', (job: Job) => {
  answer(job)
    .catch((error: unknown) => ({ reason: `the extractor cannot be loaded: ${messageOf(error)}` }))
    .then((reply) => parentPort!.postMessage(reply));
});
