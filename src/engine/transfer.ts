// The lines of `ir export`. Each is the document as `get` gives it, plus `$source` where more is needed to restore it.
import { checkId, type DocumentInput, invalidDocument, type Origin } from '../documents/document.js';
import { IrError } from '../errors.js';

const SOURCE = '$source';

interface SourceNote extends Partial<Origin> {
  /** Fields whose names the line needs for itself. */
  fields?: Record<string, unknown>;
}

export function exportLine({ id, fields, origin }: DocumentInput): string {
  const { id: ownId, [SOURCE]: ownSource, ...rest } = fields;
  const shadowed = ownId === undefined && ownSource === undefined ? undefined : { id: ownId, [SOURCE]: ownSource };
  const note: SourceNote | undefined = (origin ?? shadowed) && { ...origin, fields: shadowed };
  return JSON.stringify({ id, ...rest, [SOURCE]: note });
}

function isOrigin(id: string, { path, modified, key = '', row = 0, lines = [] }: Partial<Origin>): boolean {
  const numbers = Array.isArray(lines) && [modified, row, ...lines].every(Number.isFinite);
  return numbers && typeof key === 'string' && typeof path === 'string' && (id === path || id.startsWith(`${path}#`));
}

export function readExportLine(line: string): DocumentInput {
  let value: unknown;
  try {
    value = JSON.parse(line);
  } catch {
    throw new IrError('INVALID_DOCUMENT', 'It is not valid JSON.');
  }
  const { id, [SOURCE]: note, ...fields } = (value ?? {}) as { id?: unknown; [SOURCE]?: SourceNote };
  checkId(id);
  const { fields: shadowed, ...origin } = note ?? {};
  if (Object.keys(origin).length > 0 && !isOrigin(id, origin))
    throw invalidDocument(id, `has a "${SOURCE}" that no export wrote`);
  return { id, fields: { ...fields, ...shadowed }, origin: origin.path === undefined ? undefined : (origin as Origin) };
}
