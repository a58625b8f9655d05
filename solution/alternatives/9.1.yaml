alternatives:
  - name: numbered slugs
    edits:
      - file: src/courses/repository.ts
        find: |-
          const slug = [...this.courses.values()].some((other) => other.slug === wanted)
                ? `${wanted}-${id.slice(0, 8)}`
                : wanted;
        replace: |-
          const taken = new Set([...this.courses.values()].map((other) => other.slug));
              let slug = wanted;
              for (let number = 2; taken.has(slug); number++) slug = `${wanted}-${number}`;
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
