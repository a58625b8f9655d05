untouched: "`search` keeps the courses"
mistakes:
  - name: keeps empty values
    says: "`Number('')` is 0"
    edits:
      - file: src/courses/query.ts
        find: withoutEmpty(req.query)
        replace: req.query
  - name: assigns to req.query
    says: "`req.query` is read-only"
    edits:
      - file: src/courses/query.ts
        find: validQuery.set(req, result.data);
        replace: req.query = result.data;
  - name: takes one level only
    says: a repeated one as an array
    edits:
      - file: src/courses/query.ts
        find: z.preprocess((value) => [value].flat(), z.array(z.enum(levels)))
        replace: z.enum(levels)
  - name: sorts capitals first
    says: without regard to letter case
    edits:
      - file: src/courses/search.ts
        find: compareTitles(a.title, b.title)
        replace: "(a.title < b.title ? -1 : 1)"
  - name: searches with a pattern
    says: Invalid regular expression
    edits:
      - file: src/courses/search.ts
        find: searchText(course).includes(searchKey(search))
        replace: new RegExp(search, 'i').test(searchText(course))
