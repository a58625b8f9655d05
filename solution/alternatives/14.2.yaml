alternatives:
  - name: the headers set apart, with no space in the list
    edits:
      - file: src/versions/select.ts
        find: res.set('api-supported-versions', supported).vary('api-version');
        replace: |-
          res.setHeader('API-Supported-Versions', '1,2');
            res.append('Vary', 'API-Version');
