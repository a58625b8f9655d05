// You never need to read or change this file. It only words the compile error for a handler that does not fit its
// endpoint. Without it, the compiler prints every schema in full, several times over.
import type { Endpoint, Handler, Responses } from './endpoint.ts';
import type { Result } from './results.ts';

/**
 * More overloads for `group.get` and the others, which the compiler tries once the real one has failed. They accept
 * nothing more. The first two only make up the number: an editor with TypeScript 5 explains every overload that has
 * failed, unless there are four, and then it explains only the last.
 */
export interface CompilerMessages<Prefix extends string> {
  (path: never, endpoint: never, handler: never): void;
  (path: never, endpoint: never, handler: never): void;
  <Path extends string, Declared extends Responses, Given = never>(
    path: Path,
    endpoint: Endpoint<Declared>,
    handler: Mistake<Given, Handler<`${Prefix}${Path}`, NoInfer<Declared>>>,
  ): void;
}

type AnyFunction = (...all: never) => unknown;

/** What a function gives if it ends without `return`. `undefined` fits it too. */
type Nothing = ReturnType<() => void>;

/**
 * One sentence that says why the function `Given` does not fit the type `Expected`. The compiler prints it as the type
 * that it wanted. The first branch is where the compiler infers `Given`.
 */
type Mistake<Given, Expected extends (req: never) => unknown> = [Given] extends [Expected]
  ? Given | Expected
  : Otherwise<OneOf<HandlerFault<Given, Awaited<ReturnType<Expected>>>>, Expected>;

type HandlerFault<Given, Allowed> = Given extends (req: never) => infer Returned
  ? ResultFault<Awaited<Returned>, Allowed>
  : Given extends AnyFunction
    ? 'This handler takes `res`, but in a group a handler gets only `req`, and returns a result such as `ok(…)`.'
    : unknown extends Given
      ? never
      : 'This handler is not a function. Write one that returns the result, such as `() => ok(…)`.';

type ResultFault<Returned, Allowed> = Returned extends Allowed
  ? never
  : Returned extends Result<infer Status, infer Body>
    ? StatusFault<Status, Body, Extract<Allowed, Result>>
    : Returned extends Nothing
      ? 'This handler can end without returning a result, such as `ok(…)`.'
      : `This handler returns ${Returned extends AnyFunction ? 'a function' : 'a plain value'}, but it must return a result, such as \`ok(…)\`.`;

type StatusFault<Status extends number, Body, Allowed extends Result> = Status extends Allowed['status']
  ? `This handler returns ${Status}, but ${ValueFault<Body, Extract<Allowed, Result<Status>>['body'], 'its body'>}.`
  : `This handler returns ${number extends Status ? 'any number as its status' : Status}, which its responses do not declare (${Otherwise<Listed<`${Allowed['status']}`>, 'none'>}).`;

type ValueFault<Value, Wanted, Subject extends string, Depth = [], Whole = Value> = Value extends Wanted
  ? never
  : Value extends Promise<unknown>
    ? `${Subject} is a promise, so an \`await\` is missing`
    : Value extends Nothing | null
      ? `${Subject} ${Is<Value, Whole>} ${Value extends null ? 'null' : 'undefined'}, which its responses do not allow`
      : Kind<Value> extends Kind<Wanted>
        ? Otherwise<
            PartFault<Value, NonNullable<Wanted>, Subject, [Depth]>,
            `${Subject} can have a value that its responses do not allow`
          >
        : `${Subject} ${Is<Value, Whole>} ${Kind<Value>}, where its responses declare ${Otherwise<OneOf<Kind<NonNullable<Wanted>>>, 'none'>}`;

type Is<Member, Union> = Kind<Union> extends Kind<Member> ? 'is' : 'can be';

/** It looks only a few levels deep, because a type can contain itself. */
type PartFault<Value, Wanted, Subject extends string, Depth> = Depth extends [[[[[[unknown]]]]]]
  ? never
  : [Value, Wanted] extends [(infer Item)[], (infer WantedItem)[]]
    ? ValueFault<Item, WantedItem, `an item of ${Subject}`, Depth>
    : Kind<Value> extends 'an object'
      ? Otherwise<
          `${Subject} is missing ${Listed<Missing<Value, Wanted, keyof Wanted>>}, which its responses declare`,
          FieldFault<Value, Wanted, keyof Value & keyof Wanted, Depth>
        >
      : never;

type Missing<Value, Wanted, Name extends keyof Wanted> = Name extends keyof Value
  ? never
  : undefined extends Wanted[Name]
    ? never
    : `\`${Name & string}\``;

type FieldFault<Value, Wanted, Name extends keyof Value & keyof Wanted, Depth> = Name extends string
  ? ValueFault<Value[Name], Wanted[Name], `the field \`${Name}\``, Depth>
  : never;

interface Kinds {
  'a string': string;
  'a number': number;
  'a boolean': boolean;
  'a Date': Date;
  'a list': readonly unknown[];
  'a function': AnyFunction;
}

type Kind<Value> = Value extends Kinds[keyof Kinds]
  ? { [Name in keyof Kinds]: Value extends Kinds[Name] ? Name : never }[keyof Kinds]
  : Value extends object
    ? 'an object'
    : 'of an unknown type';

type Otherwise<First, Second> = [First] extends [never] ? Second : First;

/** The last member of a union. The union becomes a set of overloads, and `infer` reads only the last overload. */
type OneOf<Union> = (Union extends unknown ? (take: () => Union) => void : never) extends (take: infer All) => void
  ? All extends () => infer Last
    ? Last & Union
    : never
  : never;

type Listed<Words extends string, Last extends string = OneOf<Words>> = [Exclude<Words, Last>] extends [never]
  ? Last
  : `${Listed<Exclude<Words, Last>>}, ${Last}`;
