import { transformSync } from 'esbuild';
import ts from 'ohos-typescript';
import { rolldown } from 'rolldown';

const SOURCE = `
var Job = class {
  #calls = 0;
  status = 'idle';
  log = [];
  parts = [];
  draft = true;
  reload = async () => { this.#calls++; await null; this.finish(); };

  get calls() { return this.#calls; }
  get summary() { return this.status + ' after ' + this.#calls; }
  get loading() { this.#calls++; return Promise.resolve().then(() => this.finish()); }
  set onLoad(done) { this.#calls++; setTimeout(() => done(this.finish())); }

  async load() { this.#calls++; await null; this.finish(); return this; }
  loadThen(done) { this.#calls++; setTimeout(() => done(this.finish())); }
  *steps() { yield this.#calls++; this.finish(); }
  async *stream() { yield this.#calls++; this.finish(); }
  async takeOver(other) { this.#calls += other.#calls; await null; other.status = 'taken over'; }
  callsOfParts() { return this.parts.map((part) => part.#calls - this.#calls); }

  finish() {
    delete this.draft;
    this.result = this.#calls;
    this.status = 'done';
    this.log.push('done');
  }
};`;

async function bundle() {
  const load = (id: string) => (id === 'job.js' ? `${SOURCE} export default Job;` : null);
  const plugins = [{ name: 'job', resolveId: (id: string) => (id === 'job.js' ? id : null), load }];
  const build = await rolldown({ input: 'job.js', plugins, transform: { target: 'es2020' } });
  return (await build.generate({ format: 'iife', name: 'Job' })).output[0].code;
}

/** Scripts that each define one class with #private fields, `Job`. For ES2020, compilers turn those into WeakMaps. */
export const JOB_BUILDS = {
  'as it is written': SOURCE,
  'for ES2020 by esbuild, minified': transformSync(SOURCE, { target: 'es2020', minify: true }).code,
  'for ES2020 by TypeScript': ts.transpile(SOURCE, { target: ts.ScriptTarget.ES2020 }),
  'for ES2020 by Rolldown': await bundle(),
};
