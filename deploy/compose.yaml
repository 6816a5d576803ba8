# Untested: the project's checks have no Docker engine.
# From a checkout: docker compose -f deploy/compose.yaml up
name: mooring

services:
  mooring:
    build:
      context: ..
      dockerfile: deploy/Dockerfile
    init: true
    restart: unless-stopped
    stop_grace_period: 2m
    shm_size: 256mb
    ports:
      # Plain HTTP, so for this machine only. Put a TLS proxy in front.
      - 127.0.0.1:3000:3000
    environment:
      MOORING_URL: ${MOORING_URL:-}
      MOORING_TRUSTED_PROXIES: ${MOORING_TRUSTED_PROXIES:-}
    volumes:
      - data:/data

volumes:
  data:
