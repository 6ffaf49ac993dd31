# See docs/operations/configuration.md: this needs a Redis password, and a person or an API key, before it will start.
name: gustline

x-gustline: &gustline
  build: .
  init: true
  restart: unless-stopped
  depends_on:
    redis:
      condition: service_healthy

x-redis-url: &redis-url redis://:${REDIS_PASSWORD:?put REDIS_PASSWORD in .env}@redis:6379/0

services:
  api:
    <<: *gustline
    command: ["gustline", "api"]
    environment:
      GUSTLINE_REDIS_URL: *redis-url
      GUSTLINE_HOST: 0.0.0.0
      GUSTLINE_PORT: "8000"
      GUSTLINE_PUBLIC_URL: ${GUSTLINE_PUBLIC_URL:-http://localhost:8000}
      GUSTLINE_FIRM_NAME: ${GUSTLINE_FIRM_NAME:-}
      GUSTLINE_FIRM_ADDRESS: ${GUSTLINE_FIRM_ADDRESS:-}
      GUSTLINE_ARCHIVE: ${GUSTLINE_ARCHIVE-/archive}
    env_file:
      - path: .env
        required: false
    # This is plain HTTP, so by default only a proxy on this machine can reach it.
    ports:
      - ${PUBLISH_ON:-127.0.0.1:8000}:8000
    volumes:
      - archive:/archive
      - ${BACKUP_FOLDER:-backups}:/backups
    healthcheck:
      test:
        - CMD
        - python
        - -c
        - import os, urllib.request as web; web.urlopen('http://127.0.0.1:%s/healthz' % os.environ['GUSTLINE_PORT'])
      interval: 10s
      timeout: 5s
      start_period: 15s

  # Scale with: docker compose up --detach --scale worker=4
  worker:
    <<: *gustline
    command: ["gustline", "worker"]
    environment:
      GUSTLINE_REDIS_URL: *redis-url
      GUSTLINE_WORKERS: ${GUSTLINE_WORKERS:-2}
      # Not the whole of .env, which has secrets that a worker does not need.
      GUSTLINE_TIME_LIMIT: ${GUSTLINE_TIME_LIMIT:-}
      GUSTLINE_LOG_LEVEL: ${GUSTLINE_LOG_LEVEL:-}
    stop_grace_period: 30s
    healthcheck:
      test: ["CMD", "gustline", "worker", "--check"]
      interval: 30s
      timeout: 10s
      start_period: 30s

  redis:
    image: redis:7.2
    restart: unless-stopped
    stop_grace_period: 60s
    command:
      - redis-server
      - --appendonly
      - "yes"
      - --appendfsync
      - always
      - --maxmemory
      - ${REDIS_MEMORY:-4gb}
      - --maxmemory-policy
      - noeviction
      - --requirepass
      - ${REDIS_PASSWORD:?put REDIS_PASSWORD in .env}
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?put REDIS_PASSWORD in .env}
    volumes:
      - redis-data:/data
    healthcheck:
      test: ["CMD-SHELL", "redis-cli ping | grep -q PONG"]
      interval: 5s
      timeout: 3s
      start_period: 60s

# A proxy on the host arrives from this network's first address. It is fixed, so that it can be trusted.
networks:
  default:
    ipam:
      config:
        - subnet: ${NETWORK_SUBNET:-172.29.87.0/24}

volumes:
  redis-data:
  archive:
  backups:
