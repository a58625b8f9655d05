import { aCourse, anId, aText, describe, levels, test } from '../support/index.ts';
import { validatorFor } from '../support/validator.ts';

describe('3.1 Write the validator', () => {
  test('requires a title of 1 to 120 characters', async () => {
    const title = await validatorFor('title', aCourse());

    title.expectToAccept(aText(1));
    title.expectToAccept(aText(120));
    title.expectToAccept('C++ & Café  APIs: 2 in 1');
    for (const value of [aText(121), '', undefined, null, 42, true, ['Caching']]) title.expectToRefuse(value);
  });

  test('trims the title before it measures it', async () => {
    const title = await validatorFor('title', aCourse());
    const [short, longest] = [aText(8), aText(120)];

    title.expectToClean(`  ${short}\t`, short);
    title.expectToRefuse('   ');
    title.expectToClean(` ${longest} `, longest);
  });

  test('takes a description of up to 2,000 characters, and defaults it to ""', async () => {
    const description = await validatorFor('description', aCourse());

    description.expectToAccept(aText(2000));
    description.expectToAccept('');
    description.expectToClean(undefined, '');
    description.expectToAccept(' Two\nLines ');
    for (const value of [aText(2001), null, 42, false, ['Text']]) description.expectToRefuse(value);
  });

  test('requires one of the three levels', async () => {
    const level = await validatorFor('level', aCourse());

    for (const value of levels) level.expectToAccept(value);
    for (const value of ['expert', aText(8), 'Beginner', '', undefined, null, 0]) level.expectToRefuse(value);
    for (const value of [' beginner ', 'beginners', 'not advanced', 'inter', ['beginner']]) level.expectToRefuse(value);
  });

  test('requires a whole number of minutes from 1 to 6,000', async () => {
    const duration = await validatorFor('durationMinutes', aCourse());

    duration.expectToAccept(1);
    duration.expectToAccept(6000);
    duration.expectToRefuse(1.5);
    duration.expectToRefuse('30');
    for (const value of [0, -5, 6001, undefined, null, true, [30]]) duration.expectToRefuse(value);
  });

  test('drops the fields that a client may not set', async () => {
    const course = aCourse();
    (await validatorFor('title', course)).expectToAccept(course.title);

    for (const field of ['id', 'createdAt', 'updatedAt', 'internalNotes', 'colour']) {
      const unknown = await validatorFor(field, course);
      unknown.expectToClean(anId(), undefined);
    }
  });
});
