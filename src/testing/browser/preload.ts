import { answer, createCaller } from '../../core/ability/by-call/caller.ts';
import { References } from '../../core/ability/calls/references.ts';
import { referencesCode } from '../../core/ability/common/causal-channel.ts';
import { callerCode } from '../../core/ability/worker/callee.ts';
import { LoopDetector } from '../../core/features/loops/loop-detector.ts';
import { loopDetection } from '../../core/features/loops/loop-watch.ts';
import { removalWarnings } from '../../core/features/removed-objects/removal-watch.ts';
import { RemovedObjects } from '../../core/features/removed-objects/removed-objects.ts';
import { HandlerGate } from '../../core/features/serial/handler-gate.ts';
import { gateCode } from '../../core/features/serial/handlers.ts';
import { Coordinator } from '../../core/hub/coordination/coordinator.ts';
import { mergeCode } from '../../core/hub/election/epoch.ts';
import { Collector } from '../../core/hub/order/collector.ts';
import { collectorCode, coordinatorCode } from '../../core/hub/order/hub.ts';
import { mergeDisk } from '../../core/hub/storage/merge-disk.ts';
import { compacted } from '../../core/sync/compaction.ts';
import { compaction } from '../../core/sync/offline-log.ts';

/** Puts in place the code that an app fetches on demand, since a run must not depend on when a file loads. */
export function preload(): void {
  callerCode.code = { answer, createCaller };
  collectorCode.code = { Collector };
  compaction.code = { compacted };
  coordinatorCode.code = { Coordinator };
  gateCode.code = { HandlerGate };
  loopDetection.code = { LoopDetector };
  mergeCode.code = { mergeDisk };
  referencesCode.code = { References };
  removalWarnings.code = { RemovedObjects };
}
