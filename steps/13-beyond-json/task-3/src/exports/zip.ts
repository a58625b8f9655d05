import { Zip, ZipDeflate } from 'fflate';

/** A ZIP archive with one file in it. It reads the next piece of text only when its own last piece has been taken. */
export async function* zipOf(name: string, texts: AsyncIterable<string>): AsyncGenerator<Uint8Array> {
  const ready: Uint8Array[] = [];
  const archive = new Zip((error, bytes) => {
    if (error) throw error;
    ready.push(bytes);
  });
  const file = new ZipDeflate(name);
  archive.add(file);

  for await (const text of texts) {
    file.push(Buffer.from(text));
    yield* ready.splice(0);
  }
  file.push(new Uint8Array(), true);
  archive.end();
  yield* ready;
}
