// Makes a fresh clone usable: installs the dependencies if they are missing, and builds.
import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';

const installed = ['esbuild', 'natural', 'vitest'].every((name) => existsSync(`node_modules/${name}`));
if (!installed) execSync('npm ci --include=dev --ignore-scripts', { stdio: 'inherit' });
await import('./build.js');
