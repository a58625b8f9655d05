untouched: Put a filter first on the group
mistakes:
  - name: decodes without verifying
    says: Decoding is not verifying
    edits:
      - file: src/security/authenticate.ts
        find: errors, type
        replace: decodeJwt, errors, type
      - file: src/security/authenticate.ts
        find: await verify(token, jwt)
        replace: succeeded(decodeJwt(token))
  - name: does not check the audience
    says: the option `audience`
    edits:
      - file: src/security/authenticate.ts
        find: |-
          issuer,
                audience,
                requiredClaims
        replace: issuer, requiredClaims
  - name: is open when there are no settings
    says: Forgetting it must not open the service
    edits:
      - file: src/security/authenticate.ts
        find: if (isRead(req)) return next();
        replace: if (isRead(req) || !jwt) return next();
  - name: gives tokens in production
    says: in development only
    edits:
      - file: src/app.ts
        find: jwt && environment === 'development'
        replace: jwt
  - name: leaves the .http file as it was
    says: It needs an admin's token
    edits:
      - file: CourseCatalog.http
        find: |
          POST {{baseUrl}}/api/courses
          Authorization: Bearer {{login.response.body.$.accessToken}}
          Content-Type: application/json

          {
        replace: |
          POST {{baseUrl}}/api/courses
          Content-Type: application/json

          {
