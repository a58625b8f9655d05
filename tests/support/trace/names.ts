// What a mounted function is called in the learner's code. Its own name is often empty, or a library's private one.
import { itemsIn, type Piece } from '../../../scripts/files/call-arguments.ts';
import type { Place } from '../../../scripts/files/code-frame.ts';
import { readCode } from '../../../scripts/workspace/fingerprint.ts';
import { settings } from '../settings.ts';
import { codeAt, linesOf } from './authorship.ts';
import { type Layer, mounts } from './layers.ts';
import { learnersPlace, placesAt } from './sites.ts';

function mountPlace(layer: Layer): Place | undefined {
  const places = placesAt(mounts.get(layer)?.site);
  return learnersPlace(places) ?? places[0];
}

/** The functions among the arguments of a call such as `app.use(…)` or `group.get(…)`, in the order in which they run. */
function functionsIn(source: string, open: number): Piece[] {
  const last: Piece[] = [];
  const expand = (piece: Piece): Piece[] => {
    if (piece.text.startsWith('[')) return (itemsIn(source, piece.start) ?? []).flatMap(expand);
    if (!piece.text.startsWith('{')) return [piece];
    const listed = (key: string) => {
      const property = itemsIn(source, piece.start)?.find(({ text }) => new RegExp(`^${key}:\\s*\\[`).test(text));
      return (property && itemsIn(source, property.start + property.text.indexOf('['))) ?? [];
    };
    last.push(...listed('onError'));
    return listed('filters');
  };
  return [...(itemsIn(source, open) ?? []).flatMap(expand), ...last];
}

/** The argument that a layer was made from, if the call at its place has one for each layer that it made. */
function argumentFor(layer: Layer, place: Place): { text: string; line: number } | undefined {
  const lines = linesOf(place.file);
  const source = lines.join('\n');
  const offset = lines.slice(0, place.line - 1).reduce((sum, line) => sum + line.length + 1, (place.column ?? 1) - 1);
  const call = /^[\w$.]*\b(use|get|post|put|patch|delete|head|options|all)\s*\(/.exec(
    source.slice(offset, offset + 80),
  );
  if (!call) return undefined;

  const isHere = (other: Layer) => JSON.stringify(mountPlace(other)) === JSON.stringify(place);
  const made = mounts.get(layer)?.siblings.filter(isHere) ?? [];
  const given = functionsIn(source, offset + call[0].length - 1);
  const hasPath = call[1] !== 'use' || /^['"`]/.test(given[0]?.text ?? '');
  const piece = given.length - Number(hasPath) === made.length && given[made.indexOf(layer) + Number(hasPath)];
  return piece ? { text: piece.text, line: source.slice(0, piece.start).split('\n').length } : undefined;
}

/** A layer's place, and its name unless it is written inline. */
export function identify(layer: Layer): { name?: string; place?: Place } {
  const place = mountPlace(layer);
  const argument = place && argumentFor(layer, place);
  const written = /^(?!async\b|function\b)[\w$]+(\.[\w$]+)*(?=$|\()/.exec(argument?.text ?? '')?.[0];
  const own = /^(<anonymous>|bound .*|)$/.test(layer.name)
    ? undefined
    : layer.name.replace(/^(json|raw|text|urlencoded)Parser$/, 'express.$1');
  return { name: written ?? own, place: place && { file: place.file, line: argument?.line ?? place.line } };
}

/** Where a function of this name is declared, if just one in src/ is. */
export function declarationOf(name: string): Place | undefined {
  if (!/^\w+$/.test(name)) return undefined;
  const declares = new RegExp(`^\\s*(export\\s+)?((async\\s+)?function\\s+|const\\s+)${name}\\b`);
  const places = [...readCode(settings.workspace)]
    .filter(([file]) => file.startsWith('src/'))
    .flatMap(([file, text]) =>
      text.split('\n').flatMap((code, index) => (declares.test(code) ? { file, line: index + 1 } : [])),
    );
  return places.length === 1 ? places[0] : undefined;
}

/** The line that has the path of a route's function. A formatter puts it below the bracket if the call is long. */
export function pathPlaceOf(layer: Layer): Place | undefined {
  const place = mountPlace(layer);
  return place && { file: place.file, line: place.line + Number(codeAt(place).endsWith('(')) };
}
