import { UIAbility } from 'arkstage';
import { runInScope, scope } from './scope.ts';

/**
 * An ability that does as a test says. `scope.ability` is the instance and `scope.calls` its callbacks so far.
 * A Want's `parameters.hooks` may give, by callback name, the source of a function to run in that callback.
 */
export default class Subject extends UIAbility {
  run(source: string, argument: unknown) {
    return runInScope(source, argument);
  }
}

scope.calls = [];
for (const name of Object.getOwnPropertyNames(UIAbility.prototype).filter((each) => each.startsWith('on'))) {
  Subject.prototype[name] = function (...args) {
    scope.ability = this;
    scope.calls.push(name);
    const hook = this.launchWant.parameters.hooks?.[name];
    return hook && runInScope(hook, args);
  };
}
