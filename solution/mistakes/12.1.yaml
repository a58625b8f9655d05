untouched: This request has no token
mistakes:
  - name: decodes without verifying
    says: jose checked no signature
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
  - name: takes a short secret
    says: must have 32 characters or more
    edits:
      - file: src/config/settings.ts
        find: "jwt: jwtSettingsSchema"
        replace: "jwt: z.object({ ...jwtSettingsSchema.shape, secret: z.string().min(1) })"
  - name: logs the settings at start-up
    says: The log shows the secret
    edits:
      - file: src/server.ts
        find: logger.info({ environment },
        replace: logger.info({ environment, settings },
  - name: ignores the scheme
    says: after the word Bearer
    edits:
      - file: src/security/authenticate.ts
        find: "/^Bearer +(\\S+)$/i"
        replace: "/^\\S+ +(\\S+)$/"
  - name: repeats a refused token in its answer
    says: shows a token that was refused
    edits:
      - file: src/security/authenticate.ts
        find: invalidToken(claims.message)
        replace: invalidToken(token)
  - name: verifies the whole header
    says: "jose never got as far as its signature"
    edits:
      - file: src/security/authenticate.ts
        find: "await verify(token, jwt)"
        replace: "await verify(String(req.get('Authorization')), jwt)"
  - name: never mounts the filter
    says: "is not mounted: no other file uses it"
    edits:
      - file: src/catalog.ts
        find: "  group.use(authenticate(jwt));\n"
        replace: ""
