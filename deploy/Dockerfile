# Untested: the project's checks have no Docker engine, so this image has never been built.
# From the repository's root: docker build -f deploy/Dockerfile -t mooring .
FROM node:22-bookworm AS build
WORKDIR /source
COPY . .
RUN mkdir /package && npm pack --pack-destination /package \
  && npm install --global --prefix /opt/mooring /package/mooring-*.tgz

FROM node:22-bookworm-slim
COPY --from=build /opt/mooring /opt/mooring
RUN install -d -o node -g node -m 0700 /data
ENV PATH=/opt/mooring/bin:$PATH MOORING_DATA_DIR=/data MOORING_HOST=0.0.0.0
USER node
VOLUME /data
EXPOSE 3000
HEALTHCHECK --start-period=60s \
  CMD ["node", "-e", "fetch('http://127.0.0.1:3000/api/health').then((r) => process.exit(r.ok ? 0 : 1))"]
ENTRYPOINT ["mooring"]
CMD ["serve"]
