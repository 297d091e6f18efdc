import { parseArgs } from 'node:util';

export const HELP = `Runs a DevEco project in the browser.

Usage:
  arkstage dev <project> [--port <number>] [--host <address>] [--open] [--parallel]
  arkstage build <project> --out <dir> [--parallel]

<project> is the folder that holds AppScope. Nothing is written into it.

Commands:
  dev    Serve the project, and reload the page when a file changes
  build  Write a static site that works under any path

Options:
  -p, --port <number>   The port to serve on (default: 5173, or the next that is free)
      --host <address>  The address to listen on (default: localhost; 0.0.0.0 for all)
      --open            Open the page in a browser
  -o, --out <dir>       Where to write the site, outside the project
      --parallel        Let abilities' handlers run at the same time, so that count++ can lose an update
  -h, --help            Show this help
  -v, --version         Show the version

Exit codes: 0 on success, 1 if the project or the build has a fault, 2 for a wrong command line.`;

export interface DevOptions {
  port: number | undefined;
  host: string | undefined;
  open: boolean | undefined;
}

export type Request =
  | { command: 'help' }
  | { command: 'version' }
  | { command: 'dev'; project: string; isSerial: boolean; options: DevOptions }
  | { command: 'build'; project: string; isSerial: boolean; out: string };

/** The command line is wrong, whatever the project holds. */
export class UsageError extends Error {
  override name = 'UsageError';
}

const OPTIONS = {
  port: { type: 'string', short: 'p' },
  host: { type: 'string' },
  open: { type: 'boolean' },
  out: { type: 'string', short: 'o' },
  parallel: { type: 'boolean' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} as const;

const OPTIONS_BY_COMMAND = { dev: ['port', 'host', 'open', 'parallel'], build: ['out', 'parallel'] };

type Parsed = ReturnType<typeof parseArgs<{ options: typeof OPTIONS; allowPositionals: true }>>;

export function parseRequest(args: string[]): Request {
  const { values, positionals } = parse(args);
  const [command, project, extra] = positionals;
  if (values.help || command === 'help') return { command: 'help' };
  if (values.version) return { command: 'version' };
  if (command !== 'dev' && command !== 'build') {
    throw new UsageError(`${command ? `There is no command "${command}".` : 'A command is needed.'} Use dev or build.`);
  }
  if (!project) throw new UsageError(`${command} needs the project's folder, as in: arkstage ${command} ./MyApp`);
  if (extra) throw new UsageError(`Unexpected argument "${extra}". Put a path that has spaces in quotes.`);
  const misplaced = Object.keys(values).find((name) => !OPTIONS_BY_COMMAND[command].includes(name));
  if (misplaced) throw new UsageError(`${command} has no option --${misplaced}.`);
  const isSerial = !values.parallel;
  if (command === 'dev') {
    return { command, project, isSerial, options: { port: portOf(values.port), host: values.host, open: values.open } };
  }
  if (!values.out) throw new UsageError('build needs --out <dir>, the folder to write the site to.');
  return { command, project, isSerial, out: values.out };
}

function parse(args: string[]): Parsed {
  try {
    return parseArgs({ args, options: OPTIONS, allowPositionals: true });
  } catch (error) {
    // Node goes on to explain `--`, which is never what was meant here.
    throw new UsageError(`${(error as Error).message.split(/\.\s/)[0]}.`);
  }
}

function portOf(text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  if (/^\d+$/.test(text) && Number(text) <= 65535) return Number(text);
  throw new UsageError(`--port must be a number up to 65535, but is "${text}".`);
}
