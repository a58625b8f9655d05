import { test } from 'vitest';

// TODO 5.2: replace this with a test that walks one course through its whole life.
test.todo('a course can be created, read, replaced and deleted');
