import { BusinessError, badArgument, checkObject, checkString, ErrorCode } from '../../base/errors.ts';
import { deserialize, serialize } from '../../binding/serialize.ts';
import { sizeOf } from '../../graph/wire.ts';

/** Says which ability to start, and carries data to it. The target gets a copy. */
export interface Want {
  /** The target's name among the `abilities` of `startApp`. */
  abilityName?: string;
  /** May be left out. If it is given, it must be the app's own. */
  bundleName?: string;
  moduleName?: string;
  deviceId?: string;
  uri?: string;
  type?: string;
  action?: string;
  entities?: string[];
  flags?: number;
  parameters?: Record<string, unknown>;
}

/** What `terminateSelfWithResult` gives to `startAbilityForResult`. */
export interface AbilityResult {
  /** -1 if the ability ended without giving a result. */
  resultCode: number;
  want?: Want;
}

/** An app has one module, with the name that DevEco gives by default. */
export const MODULE_NAME = 'entry';

const TEXT_FIELDS = ['abilityName', 'bundleName', 'moduleName', 'deviceId', 'uri', 'type', 'action'] as const;
const MAX_BYTES = 200 * 1024;

export function checkWant(want: Want): void {
  checkObject(want, 'A Want', "{ abilityName: 'Notes' }");
  for (const field of TEXT_FIELDS) if (want[field] !== undefined) checkString(want[field], `want.${field}`);
  if (want.parameters !== undefined) checkObject(want.parameters, 'want.parameters', '{ id: 1 }');
}

export function checkResult(result: AbilityResult): void {
  checkObject(result, 'A result', '{ resultCode: 0 }');
  if (typeof result.resultCode !== 'number') throw badArgument('result.resultCode', 'a number', result.resultCode);
  if (result.want !== undefined) checkWant(result.want);
}

/** The copy of `want` that its target gets. */
export function wantAsDelivered(want: Want, bundleName: string, callerName: string): Want {
  checkWant(want);
  const serialized = serialize([want], () => 'want');
  const bytes = sizeOf(serialized[1].map(([, , , contents]) => contents));
  if (bytes > MAX_BYTES) {
    throw new BusinessError(
      ErrorCode.AbilityFailed,
      `The Want holds about ${Math.round(bytes / 1024)} KB, and the limit is 200 KB. ` +
        'Put the data in AppStorage and pass its key.',
    );
  }
  const [copy] = deserialize(serialized) as [Want];
  return {
    ...copy,
    ...Object.fromEntries(TEXT_FIELDS.map((field) => [field, copy[field] ?? ''])),
    bundleName: copy.bundleName || bundleName,
    moduleName: MODULE_NAME,
    parameters: {
      ...copy.parameters,
      moduleName: MODULE_NAME,
      'ohos.aafwk.param.callerBundleName': bundleName,
      'ohos.aafwk.param.callerAbilityName': callerName,
    },
  };
}
