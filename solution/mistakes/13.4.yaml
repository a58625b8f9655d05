untouched: syllabus is not in the OpenAPI document
mistakes:
  - name: declares the upload behind the JSON filters
    says: Declare the upload before the JSON filters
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
    says: Let `content-disposition` write it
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
