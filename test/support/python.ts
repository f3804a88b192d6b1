import { execFileSync } from 'node:child_process';

/** Runs a script with Debian's Python, which has the peers' packages, and parses the JSON that it prints. */
export function pythonJson(script: URL, ...args: string[]) {
  const printed = execFileSync('/usr/bin/python3', [script.pathname, ...args], { maxBuffer: 2 ** 28 });
  return JSON.parse(printed.toString());
}
