import type { AttributeGroup } from '../component.ts';

/** The worker raises these events. */
export const presence: AttributeGroup = {
  uses: ['onAppear', 'onDisAppear', 'onAttach', 'onDetach'],
};
