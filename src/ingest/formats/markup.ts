import { Tokenizer } from 'htmlparser2';

export interface MarkupHandler {
  /** `attributes` is filled only if the scan asks for it. A self-closing tag is also closed. */
  open?(name: string, attributes: ReadonlyMap<string, string>): void;
  close?(name: string): void;
  /** `offset` is where the text starts in the source, or where the entity that stands for it ends. */
  text?(text: string, offset: number): void;
}

/**
 * Reports the tags and text of HTML or XML as written. It builds no tree and matches no tags, so any nesting takes
 * linear time. XML names lose their prefix, because a document is free to choose it. HTML names are in lower case.
 */
export function scanMarkup(
  source: string,
  options: { xml: boolean; attributes?: boolean },
  handler: MarkupHandler,
): void {
  const nameAt = (start: number, end: number): string => {
    const name = source.slice(start, end);
    return options.xml ? name.slice(name.indexOf(':') + 1) : name.toLowerCase();
  };
  const ignore = (): void => {};
  const attributes = new Map<string, string>();
  let tag = '';
  let attribute = '';
  let value = '';
  const tokenizer = new Tokenizer(
    { xmlMode: options.xml, decodeEntities: true, recognizeSelfClosing: true },
    {
      onopentagname(start, end) {
        tag = nameAt(start, end);
        if (attributes.size > 0) attributes.clear();
      },
      onattribname(start, end) {
        if (options.attributes) attribute = nameAt(start, end);
        value = '';
      },
      onattribdata(start, end) {
        if (options.attributes) value += source.slice(start, end);
      },
      onattribentity(codePoint) {
        if (options.attributes) value += String.fromCodePoint(codePoint);
      },
      onattribend() {
        if (options.attributes) attributes.set(attribute, value);
      },
      onopentagend: () => handler.open?.(tag, attributes),
      onselfclosingtag() {
        handler.open?.(tag, attributes);
        handler.close?.(tag);
      },
      onclosetag: (start, end) => handler.close?.(nameAt(start, end)),
      ontext: (start, end) => handler.text?.(source.slice(start, end), start),
      ontextentity: (codePoint, end) => handler.text?.(String.fromCodePoint(codePoint), end),
      oncdata: (start, end, closerLength) => handler.text?.(source.slice(start, end - closerLength), start),
      oncomment: ignore,
      ondeclaration: ignore,
      onprocessinginstruction: ignore,
      onend: ignore,
    },
  );
  tokenizer.write(source);
  tokenizer.end();
}

/** The attributes of each XML element called `name`, in order. */
export function elementsNamed(xml: string, name: string): Map<string, string>[] {
  const found: Map<string, string>[] = [];
  scanMarkup(
    xml,
    { xml: true, attributes: true },
    {
      open(tag, attributes) {
        if (tag === name) found.push(new Map(attributes));
      },
    },
  );
  return found;
}

/** The text of the first XML element called `name`, or '' if there is none. */
export function firstText(xml: string, name: string): string {
  let state: 'before' | 'inside' | 'after' = 'before';
  let found = '';
  scanMarkup(
    xml,
    { xml: true },
    {
      open(tag) {
        if (tag === name && state === 'before') state = 'inside';
      },
      close(tag) {
        if (tag === name) state = 'after';
      },
      text(text) {
        if (state === 'inside') found += text;
      },
    },
  );
  return found;
}
