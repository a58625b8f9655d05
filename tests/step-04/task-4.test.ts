import { aCourse, alreadyTrue, anId, describe, expect, levels, test, without } from '../support/index.ts';
import { documented } from '../support/openapi.ts';

const writes = ['POST /api/courses', 'PUT /api/courses/{id}'];

describe('4.4 Make the document tell the truth', () => {
  for (const name of writes) {
    test(`documents the request body of ${name}`, async ({ api }) => {
      const operation = await documented(api, name);

      const schema = operation.declared.requestBody?.content?.['application/json']?.schema;
      expect(
        schema,
        `${name} takes a body, but the document does not say so. Give the endpoint a \`body\`.`,
      ).toBeDefined();

      const advice = 'Use the schema that the filter uses.';
      for (const level of levels) {
        const misfit = await operation.misfit(schema, without(aCourse({ level }), 'description'));
        expect(misfit, `A valid request does not fit the documented body: ${misfit}. ${advice}`).toBeUndefined();
      }
      for (const invalid of [without(aCourse(), 'title'), aCourse({ durationMinutes: 'thirty' })]) {
        const refusal = await operation.misfit(schema, invalid);
        expect(refusal, `The documented body allows a course that the filter refuses. ${advice}`).toBeDefined();
      }
    });

    test(`declares the filter's 400 for ${name}`, async ({ api, courses }) => {
      const operation = await documented(api, name);
      const { id } = await courses.add(aCourse());
      const invalid = aCourse({ title: '' });

      const response = await (name.startsWith('POST')
        ? api.post('/api/courses', invalid)
        : api.put(`/api/courses/${id}`, invalid));

      expect(response).toBeValidationProblem(['title']);
      await operation.expectToDescribe(
        response,
        "The filter sends it, so the compiler cannot know. Add 400 to the endpoint's `responses`.",
      );
      const { schema } = operation.declared.responses[400].content['application/problem+json'];
      const refusal = await operation.misfit(schema, { ...response.body, errors: 'none' });
      expect(refusal, 'The schema of the 400 does not describe `errors`. Use `validationProblemSchema`.').toBeDefined();
    });
  }

  test('describes every other answer of the five operations', alreadyTrue, async ({ api, courses }) => {
    const known = `/api/courses/${(await courses.add(aCourse())).id}`;
    const unknown = `/api/courses/${anId()}`;
    const answers = {
      'GET /api/courses': [await api.get('/api/courses')],
      'POST /api/courses': [await api.post('/api/courses', aCourse())],
      'GET /api/courses/{id}': [await api.get(known), await api.get(unknown)],
      'PUT /api/courses/{id}': [await api.put(known, aCourse()), await api.put(unknown, aCourse())],
      'DELETE /api/courses/{id}': [await api.delete(known), await api.delete(unknown)],
    };

    for (const [name, responses] of Object.entries(answers)) {
      const operation = await documented(api, name);
      for (const response of responses) await operation.expectToDescribe(response);

      const successes = Object.keys(operation.declared.responses).filter((status) => status.startsWith('2'));
      expect(successes, `${name} declares a success that it never answers. Remove it.`).toEqual([
        `${responses[0].status}`,
      ]);
    }
  });
});
