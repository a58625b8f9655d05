untouched: No route answers GET /api/admin/stats
mistakes:
  - name: compares without hashing
    says: Input buffers must have the same byte length
    edits:
      - file: src/security/api-key.ts
        find: createHash('sha256').update(text).digest()
        replace: Buffer.from(text)
  - name: takes no key for an empty one
    says: not even an empty or a missing one
    edits:
      - file: src/security/api-key.ts
        find: key && timingSafeEqual(hashOf(key),
        replace: timingSafeEqual(hashOf(key ?? ''),
  - name: makes the development key the default
    says: "`admin.apiKey` can have no default"
    edits:
      - file: src/config/settings.ts
        find: z.string().min(32).optional()
        replace: z.string().min(32).default('development-only-key-for-the-stats')
  - name: ignores letter case
    says: This is not the key
    edits:
      - file: src/security/api-key.ts
        find: ".update(text)"
        replace: ".update(text.toLowerCase())"
  - name: falls back to the development key in src/server.ts
    says: pass the setting as it is
    edits:
      - file: src/server.ts
        find: settings.admin.apiKey
        replace: settings.admin.apiKey ?? 'development-only-key-for-the-stats'
