alternatives:
  - name: a router, an explicit status and an added field
    edits:
      - find: app.get('/health', (_req, res) => {
        replace: "const health = express.Router();\n  app.use('/health', health);\n  health.get('/', (_req, res) => {"
      - find: "res.json({ status: 'ok' });"
        replace: "res.status(200).send({ status: 'ok', uptime: process.uptime() });"
