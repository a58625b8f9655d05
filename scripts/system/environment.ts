const NEEDED = /^(PATH|PATHEXT|HOME|USERPROFILE|SYSTEMROOT|WINDIR|COMSPEC|TEMP|TMP|TMPDIR|LAB_POSTGRES_URL)$/i;

/** The environment that checked code runs in: what the system needs, and nothing that could sway a verdict. */
export function cleanEnvironment(from: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  return {
    ...Object.fromEntries(Object.entries(from).filter(([name]) => NEEDED.test(name))),
    TZ: 'UTC',
    NO_COLOR: '1',
  };
}
