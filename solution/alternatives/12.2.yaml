alternatives:
  - name: roles as ranks
    edits:
      - file: src/security/authorize.ts
        find: allowed.some((each) => each === role)
        replace: "['editor', 'admin'].indexOf(String(role)) >= (req.method === 'DELETE' ? 1 : 0)"
