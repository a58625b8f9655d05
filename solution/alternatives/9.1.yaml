alternatives:
  - name: numbered slugs
    edits:
      - file: src/courses/repository.ts
        find: "`${wanted}-${id.slice(0, 8)}`"
        replace: "`${wanted}-${this.courses.size + 1}`"
  - name: methods that are arrow functions
    edits:
      - file: src/courses/service.ts
        find: "async search(query: CourseQuery): Promise<Page<Course>> {"
        replace: "search = async (query: CourseQuery): Promise<Page<Course>> => {"
      - file: src/courses/service.ts
        find: |-
          query), query);
            }
        replace: |-
          query), query);
            };
      - file: src/courses/service.ts
        find: "async get(id: string): Promise<Outcome<Course, 'not-found'>> {"
        replace: "get = async (id: string): Promise<Outcome<Course, 'not-found'>> => {"
      - file: src/courses/service.ts
        find: |-
          notFound();
            }

            create
        replace: |-
          notFound();
            };

            create
