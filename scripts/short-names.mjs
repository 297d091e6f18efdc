// A build plugin that shortens the names of internal properties, which an app's minifier may not touch.
// That saves about 3 kB of a site's download. The source maps have the real names.
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, relative } from 'node:path';
import MagicString from 'magic-string';
import { parseSync } from 'rolldown/utils';
import { nodesOf } from './syntax.mjs';

const INTERNAL = /^src\/(core|host|workers)\//;
/** The machinery of pages. Neither an app nor its compiled code touches its members, except by the words below. */
const INTERNAL_UI = /^src\/ui\/(tree\/(?!call)|structs\/(?!struct\.|builders))/;
/** The compiler writes code as text, in which any word may name a property. */
const WRITES_CODE = /^src\/tooling\/(arkts\/|\w+-module\.ts)/;
/** An app sees instances of the classes here, and some of them are even stored. */
const SEEN_BY_APP = /^src\/core\/ability\/common\/(event-hub|portable-locale|ui-ability|ability-stage)/;
/**
 * These files declare or make the objects that are stored, exported, or sent to a tab that may run another build.
 * Short names differ from build to build, so the keys of such an object have to be declared in one of these.
 */
const OUTLIVES_BUILD = new RegExp(
  `^src/(inspector|core/(${[
    'protocol/(lobby|messages|origin|stamp|handler-lease)',
    'graph/nodes',
    'stores/v2',
    'features/backup',
    'hub/storage/large/',
    'ability/(calls/|app-wide/protocol|common/causal-channel)',
  ].join('|')}))`,
);
/** Options that browsers take, and that TypeScript does not declare yet. */
const UNDECLARED = ['extendedLifetime'];
/** This code reads objects that are not arkstage's, and whose declarations are not read here. */
const MEETS_FOREIGN_OBJECTS = /^src\/bindings/;
/** What this code declares may be ArkUI's API, or be sent to a window. What it only reads is declared elsewhere. */
const DECLARES_FOREIGN_NAMES = /^src\/ui/;
/** This code shares no object with the internal code, so it keeps its names, and has no say in theirs. */
const APART = /^src\/(tooling\/|ui\/dom\/(?!window-view|component\.ts))/;
/** In a file of declarations, each member has a line to itself. */
const DECLARED_NAME = /(?<=^\s*(?:(?:declare|readonly|static|get|set|var|function) )*)[\w$]+(?=\??[:(<])/gm;
const LETTERS = 'etnrisoaclufdphmgvybwxkjqzETNRISOACLUFDPHMGVYBWXKJQZ';

const read = (file) => readFileSync(file, 'utf8');
const slashed = (file) => file.replaceAll('\\', '/');

/** Each place in a file that names a property, other than by a string. `owner` is the syntax that it stands in. */
function* propertiesIn(program) {
  for (const node of nodesOf(program)) {
    const holders = /^Object(Expression|Pattern)$/.test(node.type) ? node.properties : [node];
    for (const holder of node.type === 'Property' ? [] : holders) {
      const name = holder.type === 'MemberExpression' ? holder.property : holder.key;
      if (name?.type === 'Identifier' && !holder.computed)
        yield { ...name, owner: node.type, isShort: holder.shorthand, isOverride: holder.override };
    }
  }
}

/** The words of the public API, and the members of all that the internal code calls. */
function foreignWords() {
  const { resolve } = createRequire(import.meta.url);
  const compiler = createRequire(resolve('typescript/package.json'));
  const lib = join(
    dirname(compiler.resolve(`@typescript/typescript-${process.platform}-${process.arch}/package.json`)),
    'lib',
  );
  const declarations = [
    'node_modules/@types/node/async_hooks.d.ts',
    'node_modules/alien-signals/types/system.d.ts',
    'node_modules/comlink/dist/umd/comlink.d.ts',
    ...readdirSync(lib).flatMap((file) => (file.endsWith('.d.ts') ? join(lib, file) : [])),
  ];
  const members = declarations.flatMap((file) => read(file).match(DECLARED_NAME) ?? []);
  return [...members, ...read('tests/structure/public-surface.txt').match(/[\w$]+/g)];
}

/** The names that an `import()` can give, and all strings, which may name a property. An enum's members become those. */
function* wordsIn(program) {
  for (const node of nodesOf(program)) {
    if (node.type === 'Literal') yield node.value;
    if (node.type === 'TSEnumMember') yield node.id.name;
    if (node.type !== 'ExportNamedDeclaration') continue;
    const { declaration, specifiers } = node;
    for (const { id } of declaration?.declarations ?? [declaration ?? {}]) yield id?.name;
    for (const { exported } of specifiers) yield exported.name;
  }
}

function wordsWrittenBy(file) {
  const texts = [...nodesOf(parseSync(file, read(file)).program)].map(({ type, value }) =>
    type === 'TemplateElement' ? value.raw : value,
  );
  // A key may be written from an object's entries.
  const keys = [...propertiesIn(parseSync(file, read(file)).program)].filter(
    ({ owner }) => owner === 'ObjectExpression',
  );
  return [
    ...texts.flatMap((text) => (typeof text === 'string' && text.match(/[\w$]+/g)) || []),
    ...keys.map(({ name }) => name),
  ];
}

/**
 * A name is shortened everywhere or nowhere. So it has to be a member of an internal class or a key of an internal
 * object, and nothing else: not a word of anybody's API, no string, and no key of an object that outlives a build.
 */
export function chooseShortNames() {
  const [members, kept, uses] = [new Set(), new Set([...foreignWords(), ...UNDECLARED]), new Map()];
  const files = readdirSync('src', { recursive: true }).map((file) => `src/${slashed(file)}`);
  const uiMembers = new Set();
  const written = new Set(
    files.filter((file) => WRITES_CODE.test(file) && file.endsWith('.ts')).flatMap(wordsWrittenBy),
  );
  for (const file of files.filter((each) => each.endsWith('.ts') && !APART.test(each)).sort()) {
    const { program } = parseSync(file, read(file));
    for (const word of wordsIn(program)) kept.add(word);
    for (const { name, owner, isOverride } of propertiesIn(program)) {
      const isMember = /^(Method|Property)Definition$/.test(owner);
      const isKey = owner === 'ObjectExpression';
      if ((isMember || isKey) && INTERNAL.test(file)) members.add(name);
      if ((isMember || isKey) && INTERNAL_UI.test(file)) uiMembers.add(name);
      const isSeenByApp = isMember && SEEN_BY_APP.test(file);
      const outlivesBuild = (isKey || owner === 'TSPropertySignature') && OUTLIVES_BUILD.test(file);
      const isDeclared = !isOverride && !/^(MemberExpression|ObjectPattern)$/.test(owner);
      const isForeign = isDeclared && DECLARES_FOREIGN_NAMES.test(file) && !INTERNAL_UI.test(file);
      if (isSeenByApp || outlivesBuild || isForeign || MEETS_FOREIGN_OBJECTS.test(file)) kept.add(name);
      uses.set(name, (uses.get(name) ?? 0) + Number(INTERNAL.test(file)));
    }
  }
  const pairs = [...LETTERS].flatMap((second) => [...LETTERS].map((first) => first + second));
  const free = [...LETTERS, ...pairs].filter((name) => !uses.has(name));
  const byUse = (names) => [...names].filter((name) => !kept.has(name)).sort((a, b) => uses.get(b) - uses.get(a));
  // What every site downloads gets the shortest names.
  const names = [...new Set([...byUse(members), ...byUse(uiMembers)])].filter(
    (name) => !(uiMembers.has(name) && written.has(name)),
  );
  return new Map(names.map((name, index) => [name, free[index]]));
}

/** The declarations of public fields that their constructor always assigns. A bare one only adds to the download. */
function* redundantFieldsIn(program) {
  for (const { type, body } of nodesOf(program)) {
    if (type !== 'ClassBody') continue;
    const statements = body.find(({ kind }) => kind === 'constructor')?.value.body.body ?? [];
    const targets = statements.map(({ expression }) => expression?.operator === '=' && expression.left);
    const assigned = targets.flatMap((left) => (left?.object?.type === 'ThisExpression' ? left.property : []));
    const isAssigned = (key) => assigned.some((each) => each.type === key.type && each.name === key.name);
    yield* body.filter(
      (each) =>
        each.type === 'PropertyDefinition' && !each.value && each.key.type === 'Identifier' && isAssigned(each.key),
    );
  }
}

export function shortNames(names) {
  return {
    name: 'short-names',
    transform(code, id) {
      const file = slashed(relative('.', id));
      if (!file.startsWith('src/') || APART.test(file)) return undefined;
      const edited = new MagicString(code);
      const { program } = parseSync(id, code);
      for (const { name, start, end, isShort } of propertiesIn(program)) {
        const short = names.get(name);
        if (short) edited.overwrite(start, end, isShort ? `${short}: ${name}` : short, { storeName: true });
      }
      for (const { start, end } of redundantFieldsIn(program)) edited.remove(start, end);
      return { code: edited.toString(), map: edited.generateMap({ hires: 'boundary' }) };
    },
  };
}
