import { describe, test } from '../support/index.ts';
import { Workflow } from '../support/workflow.ts';

describe('5.1 Script the workflow in a .http file', () => {
  test('runs to its end, and creates a course', async ({ api }) => {
    const workflow = await Workflow.run(api);

    workflow.expect({ method: 'POST', status: 201, goal: 'creates a course' });
    workflow.expectToRunThrough();
  });

  for (const [method, status, goal] of [
    ['GET', 200, 'reads the course that it created'],
    ['PUT', 204, 'replaces that course'],
    ['DELETE', 204, 'deletes that course'],
    ['GET', 404, 'shows a 404 for the deleted course'],
  ]) {
    test(goal, async ({ api }) => {
      const workflow = await Workflow.run(api);

      workflow.expect({ method, status, goal, paths: workflow.createdPaths() });
    });
  }

  test('shows a 400 for an invalid course', async ({ api }) => {
    const workflow = await Workflow.run(api);

    const refused = workflow.expect({
      method: 'POST or PUT',
      status: 400,
      goal: 'shows an invalid course being refused',
    });
    workflow.expectRefusalByValidator(refused);
  });
});
