import { warn } from '../../base/reporter.ts';

/** `callbacks` are those of a device for which a browser has no occasion, with spaces between them. */
export function warnOfNeverCalled(name: string, object: object, callbacks: string): void {
  const defined = callbacks.split(' ').filter((callback) => callback in object);
  if (defined.length) warn(`${name} defines ${defined.join(', ')}, which a browser never calls.`);
}
