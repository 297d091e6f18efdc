/** The first and last lines of an export, which say whose data it holds and prove that it is whole. */

import { describe, ErrorCode } from '../../base/errors.ts';
import { isCount } from '../../protocol/well-formed.ts';
import { Crc32 } from './crc32.ts';
import { bytesOfLines, linesOf, textOf } from './lines.ts';
import { damagedFile, refusal } from './refusals.ts';
import type { DataOwner } from './saved-data.ts';

const FORMAT = 1;
const SIGNATURE = 'arkstage export';
const OPENING = `{"file":"${SIGNATURE}"`;
/** Every format starts like this, so that any release can tell a newer file from a foreign one. */
const START = /^\s*\{\s*"file"\s*:\s*"arkstage export"\s*(?:,\s*"format"\s*:\s*(\d+))?/;
const START_BYTES = 4096;
const END = /^\{\s*"end"\s*:\s*true\s*,\s*"crc32"\s*:\s*"([^"]*)"\s*\}$/;

export function firstLine({ bundleName, version }: DataOwner): object {
  return { file: SIGNATURE, format: FORMAT, bundleName, version };
}

export function lastLine(checksum: string): object {
  return { end: true, crc32: checksum };
}

/**
 * Throws unless the file is a whole export that `owner` may import. Gives the version of its data. The app's name and
 * version are believed only after the checksum, so that damage to them is called damage.
 */
export async function checkEnvelope(file: Blob, owner: DataOwner): Promise<number> {
  await checkStart(file);
  const { format, bundleName, version } = parseFirstLine(await checkWhole(file));
  if (format !== FORMAT || typeof bundleName !== 'string' || !isCount(version) || version < 1) {
    throw damagedFile("its first line does not give the format, and the app's name and version");
  }
  if (bundleName !== owner.bundleName) {
    throw refusal(
      `The file is an export of another app, ${describe(bundleName)}`,
      `Choose one that ${describe(owner.bundleName)} has exported.`,
    );
  }
  if (version > owner.version) {
    throw refusal(
      `The file is from version ${version} of the app, which is newer than this version, ${owner.version}`,
      'Load the newer build of the app.',
      ErrorCode.Outdated,
    );
  }
  return version;
}

/** Reads only the first bytes, so that a large foreign file is refused at once. */
async function checkStart(file: Blob): Promise<void> {
  const text: string = (await textOf(file, START_BYTES).next()).value ?? '';
  const start = START.exec(text);
  const remedy = 'Choose a file that exportData has made.';
  if (file.size <= START_BYTES && OPENING.startsWith(text.trim())) {
    throw text.trim() ? truncated() : refusal('The file is empty', remedy);
  }
  if (!start && text.includes(SIGNATURE)) throw damagedFile('its start has been changed, or has text before it');
  if (!start) throw refusal('The file is not an export', remedy);
  if (Number(start[1]) > FORMAT) {
    throw refusal(
      `The file is in export format ${start[1]}, which is newer than this build's, ${FORMAT}`,
      'Load the newer build of the app.',
      ErrorCode.NewerFormat,
    );
  }
}

/** Checks the end marker and the checksum, and gives the first line. */
async function checkWhole(file: Blob): Promise<string> {
  const checksum = new Crc32();
  let first: string | undefined;
  let expected: string | undefined;
  let isMisencoded = false;
  for await (const lines of linesOf(file)) {
    const covered: string[] = [];
    for (const line of lines.filter(Boolean)) {
      if (expected !== undefined) throw damagedFile('there is text after its end marker');
      if (first === undefined && line === '{') throw damagedFile('it has been reformatted, and needs one item a line');
      first ??= line;
      isMisencoded ||= line.includes('\ufffd');
      expected = END.exec(line)?.[1];
      if (expected === undefined) covered.push(line);
    }
    checksum.add(bytesOfLines(covered));
  }
  if (expected === undefined) throw truncated();
  if (expected === checksum.digest) return first as string;
  const hint = isMisencoded ? 'it may have been saved in an encoding other than UTF-8' : 'it has been changed';
  throw damagedFile(`its checksum does not match, so ${hint}`);
}

function parseFirstLine(line: string): Record<string, unknown> {
  try {
    return JSON.parse(line);
  } catch {
    return {};
  }
}

function truncated(): Error {
  return refusal('The file is truncated (its end marker is missing)', 'Copy or download the whole of it again.');
}
