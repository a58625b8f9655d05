export interface ImportedName {
  /** For a default import, this is the importer's own name for it. */
  name: string;
  local: string;
  from: string;
  line: number;
  isType: boolean;
  form: 'named' | 'default' | 'namespace';
}

const STATEMENT =
  /^[ \t]*import\s+(type\s+)?(?:([\w$]+)\s*,?\s*)?(?:\{([^}]*)\}\s*|\*\s*as\s+([\w$]+)\s+)?from\s*['"]([^'"\n]*)['"]/gm;

/** Each name that a file's `import` statements bring in. The line is where its statement starts. */
export function importsIn(text: string): ImportedName[] {
  return [...text.matchAll(STATEMENT)].flatMap(({ 1: type, 2: main, 3: list = '', 4: all, 5: from = '', index }) => {
    const shared = { from, line: text.slice(0, index).split('\n').length, isType: Boolean(type) };
    const names: ImportedName[] = [];
    if (main) names.push({ ...shared, name: main, local: main, form: 'default' });
    if (all) names.push({ ...shared, name: all, local: all, form: 'namespace' });
    for (const entry of list.split(',')) {
      const [, ownType, name, alias] = /^\s*(type\s+)?([\w$]+)(?:\s+as\s+([\w$]+))?/.exec(entry) ?? [];
      if (name) names.push({ ...shared, name, local: alias ?? name, isType: Boolean(type ?? ownType), form: 'named' });
    }
    return names;
  });
}
