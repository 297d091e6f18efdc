import { warn } from '../../base/reporter.ts';

/** The callbacks of a device's UIAbility and AbilityStage for which a browser has no occasion. */
const NEVER_CALLED =
  'onSaveState onSaveStateAsync onContinue onWindowStageRestore onShare onDump onCollaborate onMemoryLevel ' +
  'onNewProcessRequest onNewProcessRequestAsync onPrepareTermination onPrepareTerminationAsync onLaunchFromHyperSnap';

export function warnOfNeverCalled(name: string, object: object): void {
  const defined = NEVER_CALLED.split(' ').filter((callback) => callback in object);
  if (defined.length) warn(`${name} defines ${defined.join(', ')}, which a browser never calls.`);
}
