alternatives:
  - name: plain Express, searching the list
    edits:
      - find: await courses.find(req.params.id)
        replace: (await courses.list()).find(({ id }) => id === req.params.id)
      - find: send(res, problem(404, 'No course has this id.'))
        replace: "void res.status(404).type('application/problem+json').json({ title: 'Unknown course', status: 404 })"
