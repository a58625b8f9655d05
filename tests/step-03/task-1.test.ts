import { aCourse, anId, aText, describe, levels, test } from '../support/index.ts';
import { validatorFor } from '../support/validator.ts';

describe('3.1 Write the validator', () => {
  test('requires a title of 1 to 120 characters', async () => {
    const title = await validatorFor('title', aCourse());

    title.expectToAccept(aText(1));
    title.expectToAccept(aText(120), 'The limit itself is allowed.');
    title.expectToAccept('C++ & Café  APIs: 2 in 1', 'Any text will do, and only its ends are trimmed.');
    for (const value of [aText(121), '', undefined, null, 42, true, ['Caching']]) title.expectToRefuse(value);
  });

  test('trims the title before it measures it', async () => {
    const title = await validatorFor('title', aCourse());
    const [short, longest] = [aText(8), aText(120)];
    const order = 'Zod applies the rules from left to right, so `.trim()` has to come first.';

    title.expectToClean(`  ${short}\t`, short, 'Trim it.');
    title.expectToRefuse('   ', order);
    title.expectToClean(` ${longest} `, longest, order);
  });

  test('takes a description of up to 2,000 characters, and defaults it to ""', async () => {
    const description = await validatorFor('description', aCourse());

    description.expectToAccept(aText(2000), 'The limit itself is allowed.');
    description.expectToAccept('');
    description.expectToClean(undefined, '', 'It needs a default: `.optional()` alone leaves it undefined.');
    description.expectToAccept(' Two\nLines ', 'Only the title is trimmed. A description stays as it was sent.');
    for (const value of [aText(2001), null, 42, false, ['Text']]) description.expectToRefuse(value);
  });

  test('requires one of the three levels', async () => {
    const level = await validatorFor('level', aCourse());

    for (const value of levels) level.expectToAccept(value);
    for (const value of ['expert', aText(8), 'Beginner', '', undefined, null, 0]) level.expectToRefuse(value);
    for (const value of [' beginner ', 'beginners', 'not advanced', 'inter', ['beginner']])
      level.expectToRefuse(value, 'It must be exactly one of the three.');
  });

  test('requires a whole number of minutes from 1 to 6,000', async () => {
    const duration = await validatorFor('durationMinutes', aCourse());

    duration.expectToAccept(1, 'The limit itself is allowed.');
    duration.expectToAccept(6000, 'The limit itself is allowed.');
    duration.expectToRefuse(1.5, 'It must be a whole number.');
    duration.expectToRefuse('30', 'JSON has real numbers, so do not coerce a string into one.');
    for (const value of [0, -5, 6001, undefined, null, true, [30]]) duration.expectToRefuse(value);
  });

  test('drops the fields that a client may not set', async () => {
    const course = aCourse();
    (await validatorFor('title', course)).expectToAccept(course.title);

    for (const field of ['id', 'createdAt', 'updatedAt', 'internalNotes', 'colour']) {
      const unknown = await validatorFor(field, course);
      unknown.expectToClean(
        anId(),
        undefined,
        'Unknown fields are dropped, neither kept nor refused. A plain `z.object` does that.',
      );
    }
  });
});
