import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { trySectionOf } from '../../scripts/engine/try/section.ts';
import { describeClaim, holds, parseStatement } from '../../scripts/engine/try/statement.ts';
import { HttpFileError } from '../../scripts/http-file/parse.ts';
import { LabError } from '../../scripts/system/errors.ts';
import { course, task } from './support/lab.ts';

const seeded = { seed: 2026, numRuns: 300 };
const parse = (text) => parseStatement({ text, line: 1 });
const sectionOf = (block) =>
  trySectionOf({ ...task('1.1'), instructions: `Why.\n\n## Try it\n\n\`\`\`http\n${block}\n\`\`\`\n` });

const piece = fc.stringMatching(/^[\w"{[][\w ,:"/=[\]-]{0,15}[\w"]$/);
const status = fc.stringMatching(/^[1-5](\d\d|xx)$/).map((pattern) => ({ about: 'status', pattern }));
const clause = fc.oneof(
  fc.record({ about: fc.constantFrom('body', 'log'), text: piece, isPresent: fc.boolean() }),
  fc.record({
    about: fc.constant('header'),
    name: fc.stringMatching(/^[A-Za-z][\w-]{0,12}$/),
    text: fc.oneof(fc.constant(''), piece),
    isPresent: fc.boolean(),
  }),
);
const claims = fc.tuple(status, fc.array(clause, { maxLength: 4 })).map(([first, rest]) => [first, ...rest]);

describe('a statement', () => {
  test('is read back as the claims that it was written from', () => {
    fc.assert(
      fc.property(claims, (each) => void expect(parse(each.map(describeClaim).join(', ')).claims).toEqual(each)),
      seeded,
    );
  });

  test('made of any words is understood or refused with the grammar', () => {
    const word = fc.constantFrom('200', '2xx', ', ', ' ', 'with', 'header', 'body', 'has', 'within', '99', 's', ':');
    fc.assert(
      fc.property(fc.array(fc.oneof(word, fc.string())), (words) => {
        try {
          expect(parse(words.join('')).claims[0].about).toBe('status');
        } catch (error) {
          expect(error).toBeInstanceOf(HttpFileError);
          expect(error.message).toContain('Write a status such as 200');
        }
      }),
      seeded,
    );
  });

  test.each([
    ['201', true],
    ['2xx', true],
    ['200', false],
    ['4xx', false],
    ['201, with header Location: /API/', true],
    ['201, with header Location: /other', false],
    ['201, without header Location', false],
    ['201, without header Link', true],
    ['201, with header constructor', false],
    ['201, body has "a": 1, "b"', true],
    ['201, body has "A"', false],
    ['201, body lacks "b"', false],
    ['201, log has saved', true],
    ['201, log lacks saved', false],
  ])('"%s" is %s of one answer', (text, expected) => {
    const response = { status: 201, headers: { location: '/api/1' }, text: '{"a":1,"b":2}' };

    expect(parse(text).claims.every((claim) => holds(claim, response, 'saved it'))).toBe(expected);
  });
});

describe('a block', () => {
  test('gives back each request with its statements, however their lines are broken', () => {
    const request = fc.record({ before: claims, after: claims, gap: fc.constantFrom(', ', ',\n#   ') });
    fc.assert(
      fc.property(fc.array(request, { minLength: 1, maxLength: 3 }), (requests) => {
        const written = requests.map(({ before, after, gap }, index) => {
          const [first, second] = [before, after].map((each) => each.map(describeClaim).join(gap));
          return `### Number ${index}\n# Before: ${first}\n# After: ${second}\nGET /${index}`;
        });

        expect(sectionOf(written.join('\n\n')).blocks[0].requests).toMatchObject(
          requests.map(({ before, after }, index) => ({
            title: `Number ${index}`,
            before: { claims: before },
            after: { claims: after },
          })),
        );
      }),
      seeded,
    );
  });

  test("made of any lines is read, or refused with its file's name", () => {
    const line = fc.constantFrom('### T', '# Before: 404', '# After: 200', '# After: 200,', '# Later:', 'GET /', '');
    fc.assert(
      fc.property(fc.array(fc.oneof({ arbitrary: line, weight: 6 }, fc.string())), (lines) => {
        try {
          expect(sectionOf(lines.join('\n')).blocks[0].requests.length).toBeGreaterThan(0);
        } catch (error) {
          expect(error).toBeInstanceOf(LabError);
          expect(error.message).toContain('steps/01-baseline/task-1.md');
        }
      }),
      seeded,
    );
  });

  test.each([
    ['### T\n# Before: 404\nGET /', 'A request needs "### A title"'],
    ['### T\n# Before: 404\n# Afterwards: 200\nGET /', 'at "# Afterwards: 200". A comment starts with'],
    ['### T\n# Before and after: 404\n# After: 200\nGET /', 'has a statement for "after" already'],
    ['### T\n# Before and after: 200, within 16 s\nGET /', '"within 16 s" is not understood'],
    ['### T\n# Start with: port\n# Before and after: 200\nGET /', 'Write one variable'],
    ['### T\n# Before and after: 200\nGET /\n# Later: 404', 'Put this comment above its request line'],
  ])('is refused: %j', (block, message) => {
    expect(() => sectionOf(block)).toThrow(message);
  });
});

test('each lesson names the command that sends its requests, and none needs curl', () => {
  const withoutRequests = course.tasks.filter((each) => trySectionOf(each).blocks.length === 0);

  expect(withoutRequests.map(({ id }) => id)).toEqual(['3.1', '5.1', '5.2', '14.4']);
  for (const each of course.tasks) {
    expect(each.instructions.includes(`./lab try ${each.id}\n`), each.id).toBe(!withoutRequests.includes(each));
    expect([each.instructions, ...each.hints].join('\n'), each.id).not.toMatch(/\bcurl\b/);
  }
});
