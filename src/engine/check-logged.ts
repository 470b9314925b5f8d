import { corrupt } from '../errors.js';
import { ListChecker } from './check-lists.js';
import type { Snapshot } from './snapshot.js';

/** Throws unless the commits in the log agree with each other and with their checkpoint, which must be sound. */
export function checkLogged(snapshot: Snapshot): void {
  const { documents, loggedLists, stores } = snapshot;
  if (loggedLists === undefined) return;
  const { entries } = loggedLists;
  const lists = new ListChecker(snapshot);
  for (let i = 0; i < entries.count; i++) lists.entry(entries.key(i), entries.value(i));
  const { totals, logged, removed } = documents;
  for (let doc = logged.base; doc < totals.count; doc++) {
    const { id } = documents.record(doc);
    if ((documents.find(id) === doc) === Boolean(removed?.has(doc)))
      throw corrupt(`the id ${id} does not lead to its document`);
    if (stores && documents.store.document(doc).id !== id) throw corrupt(`the stored text of ${id} is another's`);
  }
  if ([...(removed ?? [])].length !== totals.removed) throw corrupt('a document is removed twice');
}
