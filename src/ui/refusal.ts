import { BusinessError, ErrorCode } from '../core/base/errors.ts';

/** For a part of ArkUI's API that a browser cannot provide. */
export function refusal(name: string, reason: string): BusinessError {
  return new BusinessError(ErrorCode.NotSupported, `${name} is not supported in the browser. ${reason}`);
}
