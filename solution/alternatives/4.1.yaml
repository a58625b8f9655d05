alternatives:
  - name: a full URL in Location
    edits:
      - find: ${group.prefix}/
        replace: ${req.protocol}://${req.get('host')}${req.baseUrl}/
