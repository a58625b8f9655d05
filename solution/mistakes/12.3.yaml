untouched: No route answers GET /api/admin/stats
mistakes:
  - name: compares without hashing
    says: Compare their hashes
    edits:
      - file: src/security/api-key.ts
        find: createHash('sha256').update(text).digest()
        replace: Buffer.from(text)
  - name: takes no key for an empty one
    says: Refuse before you compare
    edits:
      - file: src/security/api-key.ts
        find: key && timingSafeEqual(hashOf(key),
        replace: timingSafeEqual(hashOf(key ?? ''),
