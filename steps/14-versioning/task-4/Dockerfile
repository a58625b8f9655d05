# The first stage has the compiler. Only its output goes into the image.
FROM node:22-slim AS build
WORKDIR /app
COPY package.json package-lock.json ./
RUN npm ci --ignore-scripts
COPY tsconfig.json tsconfig.build.json ./
COPY src src
RUN npm run build && npm prune --omit=dev

FROM node:22-slim
WORKDIR /app
COPY --from=build /app/package.json ./
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/dist dist
COPY config config
RUN mkdir data && chown node data

# Inside a container, the loopback address cannot be reached from outside.
ENV NODE_ENV=production CATALOG__SERVER__HOST=0.0.0.0
USER node
VOLUME /app/data
EXPOSE 3000

# Not `npm start`: the signal to stop has to reach Node itself.
CMD ["node", "dist/server.js"]
