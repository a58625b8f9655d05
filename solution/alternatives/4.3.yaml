alternatives:
  - name: plain Express on the group's router
    edits:
      - find: "  group.delete(\n"
        replace: |
          group.router.delete('/:id', async (req, res) => {
            if (await courses.remove(req.params.id)) res.sendStatus(204);
            else res.status(404).type('application/problem+json').json({ title: 'Not Found', status: 404 });
          });
          group.delete(
