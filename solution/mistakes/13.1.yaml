untouched: A course needs `_links`
mistakes:
  - name: offers every move
    says: Offer only the moves that start from there
    edits:
      - file: src/courses/links.ts
        find: .filter(({ from }) => from === status)
        replace: ""
  - name: passes the index as the prefix
    says: "`map` passes the index"
    edits:
      - file: src/courses/routes.ts
        find: items.map(show)
        replace: items.map(toCourseResponse)
  - name: leaves the prefix out
    says: with the group's prefix
    edits:
      - file: src/courses/links.ts
        find: linkTo(prefix,
        replace: linkTo('',
  - name: writes the prefix out
    says: the links did not follow
    edits:
      - file: src/courses/links.ts
        find: "linkTo(prefix,"
        replace: "linkTo('/api/courses',"
  - name: sends full URLs
    says: as paths
    edits:
      - file: src/courses/links.ts
        find: "linkTo(prefix,"
        replace: "linkTo(`http://localhost:3000${prefix}`,"
  - name: lets the schema take any links
    says: takes a link with no `href`
    edits:
      - file: src/courses/response.ts
        find: z.string(), linkSchema
        replace: z.string(), z.unknown()
