/**
 * A Subject for the moments before it has a Want. The AppStorage key `script` may give the source of a function to
 * run at the module's top level (`module`), and of one to run in a field initialiser (`field`), which gets the
 * instance. The first can set `scope.exported` to replace the default export.
 */

import { AppStorage } from 'arkstage';
import Subject from './Subject.ts';
import { runInScope, scope } from './scope.ts';

const { module = '() => {}', field = '() => {}' } = AppStorage.get('script') ?? {};

scope.exported = class Scripted extends Subject {
  initialised = runInScope(field, this);
};
await runInScope(module, undefined);

export default scope.exported;
