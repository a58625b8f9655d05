untouched: "`search` keeps the courses"
mistakes:
  - name: keeps empty values
    says: "must be dropped before parsing"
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
    says: "It is repeated, so it arrives as an array"
    edits:
      - file: src/courses/query.ts
        find: z.preprocess((value) => [value].flat(), z.array(z.enum(levels)))
        replace: z.enum(levels)
  - name: sorts capitals first
    says: "The capital comes first"
    edits:
      - file: src/courses/search.ts
        find: compareTitles(a.title, b.title)
        replace: "(a.title < b.title ? -1 : 1)"
  - name: searches with a pattern
    says: Invalid regular expression
    edits:
      - file: src/courses/search.ts
        find: searchText(course).includes(searchKey(search))
        replace: new RegExp(searchKey(search)).test(searchText(course))
  - name: keeps ties in their order under a minus
    says: ties included
    edits:
      - file: src/courses/search.ts
        find: a.durationMinutes - b.durationMinutes);
        replace: |-
          a.durationMinutes - b.durationMinutes);
            if (sort === '-durationMinutes') return found.sort((a, b) => b.durationMinutes - a.durationMinutes);
  - name: ignores the levels once there is a search
    says: must match every filter
    edits:
      - file: src/courses/search.ts
        find: "level === undefined ||"
        replace: "level === undefined || search !== undefined ||"
  - name: drops all values if one is empty
    says: "The others still count"
    edits:
      - file: src/courses/query.ts
        find: "values.length === 0 ?"
        replace: "values.length < [given].flat().length ?"
  - name: checks the query for the whole group
    says: not on the whole group
    edits:
      - file: src/courses/routes.ts
        find: group.use(validateCourse);
        replace: group.use(validateCourse, validateQuery);
  - name: searches the two fields as one text
    says: "partly in each"
    edits:
      - file: src/courses/search.ts
        find: searchText(course).includes
        replace: searchKey(`${course.title} ${course.description}`).includes
      - file: src/courses/search.ts
        find: searchKey, searchText }
        replace: searchKey }
  - name: leaves out a course of exactly the longest duration
    says: "as with `<`"
    edits:
      - file: src/courses/search.ts
        find: "<= maxDuration"
        replace: "< maxDuration"
  - name: does not turn the text into a number
    says: "arrives as text"
    edits:
      - file: src/courses/query.ts
        find: "z.coerce.number()"
        replace: "z.number()"
  - name: filters by a duration that was not given
    says: "A parameter that is absent keeps every course"
    edits:
      - file: src/courses/search.ts
        find: "maxDuration === undefined || "
        replace: ""
  - name: compares durations with a result that is never negative
    says: must give a negative number
    edits:
      - file: src/courses/search.ts
        find: a.durationMinutes - b.durationMinutes
        replace: "(a.durationMinutes > b.durationMinutes ? 1 : 0)"
