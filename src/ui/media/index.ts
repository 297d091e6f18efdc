/** The globals of Video, symbols and shapes. */

export * from './enums.ts';
export { VideoController } from './video-controller.ts';

/** A symbol is not animated, so its effects need not differ. */
class SymbolEffect {}

export {
  SymbolEffect,
  SymbolEffect as AppearSymbolEffect,
  SymbolEffect as BounceSymbolEffect,
  SymbolEffect as DisappearSymbolEffect,
  SymbolEffect as HierarchicalSymbolEffect,
  SymbolEffect as PulseSymbolEffect,
  SymbolEffect as ReplaceSymbolEffect,
  SymbolEffect as ScaleSymbolEffect,
};
