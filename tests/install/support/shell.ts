import { exec } from 'node:child_process';
import { delimiter } from 'node:path';

/** What npm and Vitest have added would lend a user's folder the checkout's programs, and make builds test builds. */
function usersEnvironment() {
  const { NODE_ENV, NODE_PATH, PATH = '', ...rest } = process.env;
  const folders = PATH.split(delimiter).filter((folder) => !/node_modules[\\/]\.bin$/.test(folder));
  return {
    ...rest,
    PATH: folders.join(delimiter),
    NO_COLOR: '1',
    npm_config_prefer_offline: 'true',
    npm_config_audit: 'false',
    // npx would fetch a program that is missing.
    npm_config_yes: 'false',
  };
}

/** Runs a command as a user's shell would. If it fails, the error holds all that it printed. */
export function sh(command: string, cwd: string): Promise<{ stdout: string; stderr: string }> {
  return new Promise((done, failed) => {
    exec(command, { cwd, env: usersEnvironment() }, (error, stdout, stderr) =>
      error ? failed(new Error(`${error.message}\n${stdout}`)) : done({ stdout, stderr }),
    );
  });
}
