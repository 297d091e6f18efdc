/** All that the tests take from the registry by name. The commands in the docs have to agree with it. */
const MAJORS = {
  '@types/node': 20,
  '@types/react': 19,
  'esbuild-loader': 4,
  react: 19,
  typescript: 7,
  vite: 8,
  vue: 3,
  webpack: 5,
  'webpack-cli': 6,
};

export const PINNED = Object.entries(MAJORS).map(([name, major]) => `${name}@${major}`);

export const pinned = (...names: (keyof typeof MAJORS)[]) => names.map((name) => `${name}@${MAJORS[name]}`).join(' ');
