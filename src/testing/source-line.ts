import { basename, isAbsolute, relative, sep } from 'node:path';
import { cwd } from 'node:process';
import { fileURLToPath } from 'node:url';

/** The default of 10 frames can end inside arkstage. */
const FRAMES = 100;
/** `at name (place:line:column)` or `at place:line:column`. A module that is imported anew has a query in its place. */
const FRAME = /^ +at (?:async )?(?:.*? \((?=\/|[a-z]+:))?(.+?)(?:\?[^/\\]*)?:(\d+):\d+\)?$/gim;
/** Where this file lies in the package, with and without its source map. */
const PLACE_IN_PACKAGE = /(?<=\/)(src\/testing|dist)\/[^/]+$/;

interface Frame {
  /** With forward slashes. */
  file: string;
  line: string;
}

/** The `file:line` of the nearest caller that is not arkstage, Node or a package. It is costly. */
export function usersSourceLine(): string | undefined {
  const [here, ...callers] = framesOf(stackText());
  if (!here) return undefined;
  // A linked package is not under node_modules, so arkstage's files are known by where this one is.
  const own = ['src/', 'dist/'].map((folder) => here.file.replace(PLACE_IN_PACKAGE, folder));
  const frame = callers.find(({ file }) => !file.includes('/node_modules/') && !own.some((at) => file.startsWith(at)));
  return frame && `${shortened(frame.file)}:${frame.line}`;
}

/** As text and not as call sites, since that is what a test runner applies its source maps to. */
function stackText(): string {
  const limit = Error.stackTraceLimit;
  Error.stackTraceLimit = FRAMES;
  const error = new Error();
  Error.stackTraceLimit = limit;
  return String(error.stack);
}

/** Only those that are in a file, which Node's own are not. */
function framesOf(stack: string): Frame[] {
  return [...stack.matchAll(FRAME)].flatMap(([, place, line]) => {
    const file = place.startsWith('file:') ? fileURLToPath(place) : place;
    return isAbsolute(file) ? { file: slashed(file), line } : [];
  });
}

/** From the working directory, so that a terminal can link it. A file outside that gets its name alone. */
function shortened(file: string): string {
  const path = slashed(relative(cwd(), file));
  return path.startsWith('../') || isAbsolute(path) ? basename(file) : path;
}

function slashed(path: string): string {
  return path.replaceAll(sep, '/');
}
