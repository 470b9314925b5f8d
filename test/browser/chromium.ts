import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];
/** Chromium would otherwise call its makers' servers at every start. */
const OFFLINE = ['--disable-background-networking', '--disable-component-update', '--disable-sync', '--disable-quic'];

/** Starts the browser that `IR_CHROMIUM` names, or else the first on PATH. */
export function launchChromium() {
  const onPath = NAMES.flatMap((name) => (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name)));
  const executablePath = process.env.IR_CHROMIUM || onPath.find((path) => existsSync(path));
  if (!executablePath) throw new Error('There is no chromium on PATH; install it, or set IR_CHROMIUM to its path.');
  return chromium.launch({ executablePath, args: [...OFFLINE, '--disable-gpu', '--no-first-run'] });
}
