import { z } from 'zod';
import { aCourse, alreadyTrue, anId, aText, describe, expect, levels, load, test, without } from '../support/index.ts';
import { documented } from '../support/openapi.ts';

const writes = ['POST /api/courses', 'PUT /api/courses/{id}'];

const atTheLimits = [
  { title: aText(1), description: '', durationMinutes: 1 },
  { title: aText(120), description: aText(2000), durationMinutes: 6000 },
];
const pastTheLimits = {
  title: ['', aText(121)],
  description: [aText(2001), null],
  level: ['expert', undefined],
  durationMinutes: [0, 6001, 1.5, undefined],
};

/** As much of the learner's validator as a document can say. A rule that is a `refine` is not part of it. */
async function validatorAsDocument() {
  const schema = await load('src/courses/validation.ts', 'courseRequestSchema');
  return z.toJSONSchema(schema, { io: 'input', unrepresentable: 'any', metadata: z.registry() });
}

describe('4.4 Make the document tell the truth', () => {
  for (const name of writes) {
    test(`documents the request body of ${name}`, async ({ api }) => {
      const operation = await documented(api, name);

      const schema = operation.declared.requestBody?.content?.['application/json']?.schema;
      const place = operation.parametersIn('query').includes('title')
        ? 'It shows the fields as query parameters, so the schema is under `query`. It belongs under `body`.'
        : "The document takes it from `body`, which stands beside `responses` in the endpoint's declaration.";
      expect(schema, `${name} takes a body, but the document does not say so.\n${place}`).toBeDefined();

      const advice = '`body` must be the schema that the filter uses, `courseRequestSchema`.';
      const usual = levels.map((level) => without(aCourse({ level }), 'description'));
      for (const valid of [...usual, ...atTheLimits.map(aCourse)]) {
        const misfit = await operation.misfit(schema, valid);
        expect(misfit, `A valid request does not fit the documented body: ${misfit}. ${advice}`).toBeUndefined();
      }
      for (const invalid of [without(aCourse(), 'title'), aCourse({ durationMinutes: 'thirty' })]) {
        const refusal = await operation.misfit(schema, invalid);
        expect(refusal, `The documented body allows a course that the filter refuses. ${advice}`).toBeDefined();
      }

      const validator = await validatorAsDocument();
      for (const [field, values] of Object.entries(pastTheLimits)) {
        for (const invalid of values.map((value) => aCourse({ [field]: value }))) {
          if (!(await operation.misfit(validator, invalid))) continue;
          const refusal = await operation.misfit(schema, invalid);
          expect(refusal, `The documented body of ${name} lacks a rule for \`${field}\`. ${advice}`).toBeDefined();
        }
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
        "The filter sends it, so the compiler cannot know. It belongs in the endpoint's `responses` all the same.",
      );
      const { schema } = operation.declared.responses[400].content['application/problem+json'];
      const refusal = await operation.misfit(schema, { ...response.body, errors: 'none' });
      expect(
        refusal,
        'The schema of the 400 does not describe `errors`. `validationProblemSchema` does.',
      ).toBeDefined();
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

      operation.expectOnlySuccess(responses[0].status);
      if (!writes.includes(name))
        expect(operation.declared.requestBody, `${name} takes no body, but the document gives it one.`).toBeUndefined();
    }
  });
});
