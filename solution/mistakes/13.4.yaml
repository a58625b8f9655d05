untouched: syllabus is not in the OpenAPI document
mistakes:
  - name: declares the upload behind the JSON filters
    says: "`requireJsonType` ended this request"
    edits:
      - file: src/catalog.ts
        find: |2
            mapSyllabusRoutes(group, service, syllabi);
        replace: ""
      - file: src/catalog.ts
        find: mapCourseRoutes(group, service);
        replace: |-
          mapCourseRoutes(group, service);
            mapSyllabusRoutes(group, service, syllabi);
  - name: believes the type
    says: A PDF starts with the bytes
    edits:
      - file: src/syllabus/routes.ts
        find: " && body.toString('latin1', 0, 5) === '%PDF-'"
        replace: ""
  - name: writes the header by hand
    says: Invalid character in header content ["Content-Disposition"]
    edits:
      - file: src/syllabus/routes.ts
        find: "'Content-Disposition': disposition"
        replace: '''Content-Disposition'': `attachment; filename="${course.value.title}.pdf"`'
  - name: leaves out the last byte
    says: A range includes its end
    edits:
      - file: src/http/range.ts
        find: part.end + 1
        replace: part.end
  - name: lets any role upload
    says: "after both of the group's security filters"
    edits:
      - file: src/catalog.ts
        find: authenticate(jwt), authorize)
        replace: authenticate(jwt))
      - file: src/catalog.ts
        find: "use(...jsonBody,"
        replace: "use(authorize, ...jsonBody,"
  - name: removes the file before it knows that the course goes
    says: the file is gone all the same
    edits:
      - file: src/courses/service.ts
        find: |-
          if (!outcome.ok) return outcome;
              for (const cleanUp of this.afterRemoval) await cleanUp(id);
        replace: |-
          for (const cleanUp of this.afterRemoval) await cleanUp(id);
              if (!outcome.ok) return outcome;
  - name: removes the file in place of the lessons
    says: still remove its lessons
    edits:
      - file: src/catalog.ts
        find: "(id) => lessons.removeAll(id), "
        replace: ""
  - name: makes the ETag from the size
    says: one that has been replaced
    edits:
      - file: src/http/range.ts
        find: etagOfFile(bytes);
        replace: '`"${bytes.length}"`;'
  - name: gives express.raw no type
    says: "its `type` option does not include application/pdf"
    edits:
      - file: src/syllabus/routes.ts
        find: "type: PDF, limit"
        replace: "limit"
