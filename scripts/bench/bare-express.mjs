// The baseline for the finished service: Express alone, with one prepared statement on the same database.
import express from 'express';
import Sqlite from 'libsql';

const find = new Sqlite(process.env.CATALOG__DATABASE__URL ?? '').prepare('select * from courses where id = ?');

express()
  .get('/api/courses/:id', (req, res) => res.json(find.all([req.params.id])[0]))
  .listen(Number(process.env.PORT), '127.0.0.1');
