// The baseline for the finished service: Express alone, with one prepared statement on the same database.
import { pathToFileURL } from 'node:url';
import express from 'express';
import Sqlite from 'libsql';

const find = new Sqlite(process.env.CATALOG__DATABASE__URL ?? '').prepare('select * from courses where id = ?');
const app = express().get('/api/courses/:id', (req, res) => res.json(find.all([req.params.id])[0]));

// The service makes its HTTP server in a faster way than `app.listen`. The baseline is given that module, to do the same.
const { serverFor } = await import(pathToFileURL(process.argv[2] ?? '').href);

serverFor(app).listen(Number(process.env.PORT), '127.0.0.1');
