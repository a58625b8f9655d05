// Every command, with its arguments and flags, as the help gives them.
import { succeed } from '../support/checkout.ts';
import { lab } from '../support/lab.ts';
import { about } from './shape.ts';

/** The help does not name the words that these commands accept, but their refusal of another word does. */
const WITH_CHOICES = { author: [], autograder: ['--out', 'unused'] };

function argumentsIn(help) {
  const all = /^Usage: .*/.exec(help)[0].match(/(?<= )(<.+?>|\[(?!options).+?\])/g) ?? [];
  return all.flatMap((text, index) => [
    `takes argument ${index + 1}`,
    ...(text.startsWith('[') ? [`can do without argument ${index + 1}`] : []),
    ...(text.includes('...') ? [`takes argument ${index + 1} more than once`] : []),
  ]);
}

function flagsIn(help) {
  return [...help.matchAll(/^ {2}(?:(-\w), )?(--[\w-]+)( <)?/gm)].flatMap(([, short, long, value]) =>
    [short, long].filter(Boolean).map((flag) => `takes ${flag} ${value ? 'with a value' : 'alone'}`),
  );
}

async function choicesOf(home, command) {
  if (!WITH_CHOICES[command]) return [];
  const { stderr } = await lab([command, 'something-else', ...WITH_CHOICES[command]], { home });
  const choices = /choices are (.+)\./.exec(stderr)?.[1].split(', ') ?? [];
  return choices.map((word) => `takes the word ${word}`);
}

export async function commandFacts(home) {
  const overview = await succeed(home, ['--help']);
  const facts = about('lab', flagsIn(overview));
  for (const [, command] of overview.matchAll(/^ {2}(?!help )([a-z][\w-]*)/gm)) {
    const help = await succeed(home, [command, '--help']);
    facts.push(...about(command, [...argumentsIn(help), ...flagsIn(help), ...(await choicesOf(home, command))]));
  }
  return facts;
}
