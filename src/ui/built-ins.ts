/** The built-in components that have work to do in the worker too, under their names in ArkUI. */

export { NavDestination } from './navigation/destination.ts';
export { Navigation } from './navigation/navigation.ts';
