#!/usr/bin/env node

import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { checkPeers } from '../peers.ts';
import { checkIsProject } from '../project/project.ts';
import { build, dev } from './commands.ts';
import { explain } from './explain.ts';
import { HELP, parseRequest, type Request, UsageError } from './usage.ts';

async function run(request: Request): Promise<void> {
  if (request.command === 'help') return console.log(HELP);
  if (request.command === 'version') {
    return console.log(createRequire(import.meta.url)('arkstage/package.json').version);
  }
  const project = resolve(request.project);
  checkIsProject(project);
  checkPeers('vite', 'ohos-typescript');
  await (request.command === 'dev'
    ? dev({ ...request, project })
    : build({ ...request, project, out: resolve(request.out) }));
}

try {
  await run(parseRequest(process.argv.slice(2)));
} catch (error) {
  const isUsage = error instanceof UsageError;
  console.error(isUsage ? `arkstage: ${error.message}\nRun "arkstage --help" for usage.` : explain(error));
  process.exitCode = isUsage ? 2 : 1;
}
