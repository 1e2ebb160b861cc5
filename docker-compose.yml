# Copy .env.example to .env and fill it in. See docs/operations.md.

x-confined: &confined
  restart: unless-stopped
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

x-image: &image
  <<: *confined
  build: .
  init: true
  tmpfs: [/tmp]

x-platform: &platform
  <<: *image
  env_file: .env
  environment:
    DATABASE_URL: postgresql://afrr:${POSTGRES_PASSWORD:?set it in .env}@postgres/afrr
    REDIS_URL: redis://:${REDIS_PASSWORD:?set it in .env}@redis:6379/0
    AFRR_SECRET_KEY: ${AFRR_SECRET_KEY:?set it in .env}
    AFRR_PUBLIC_URL: ${AFRR_PUBLIC_URL:?set it in .env}
    AFRR_CONTROLLER_URL: ${AFRR_CONTROLLER_URL:-http://controller:8100}
    AFRR_CONTROLLER_SECRET: ${AFRR_CONTROLLER_SECRET:?set it in .env}
    AFRR_PULSE_FILE: /tmp/pulse
  depends_on:
    init:
      condition: service_completed_successfully

x-check: &check
  interval: 10s
  timeout: 10s
  retries: 3
  start_period: 60s

x-pulse: &pulse
  <<: *check
  test: [CMD-SHELL, "find /tmp/pulse -mmin -1 | grep -q ."]

services:
  init:
    <<: *platform
    command: [init]
    restart: "no"
    volumes: ["files:/var/lib/afrr"]
    depends_on:
      postgres:
        condition: service_healthy

  web:
    <<: *platform
    command: [web, --host, 0.0.0.0]
    ports: ["127.0.0.1:8000:8000"]
    stop_grace_period: 30s
    healthcheck:
      <<: *check
      test: [CMD, python, -c, "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/readyz')"]

  gate-worker:
    <<: *platform
    command: [worker, gate]
    stop_grace_period: 30s
    healthcheck: *pulse

  slow-worker:
    <<: *platform
    command: [worker, slow]
    stop_grace_period: 2m
    healthcheck: *pulse

  scheduler:
    <<: *platform
    command: [scheduler]
    healthcheck: *pulse

  controller:
    <<: *image
    command: [controller, --host, 0.0.0.0, --port, "8100", --data-dir, /var/lib/afrr]
    environment:
      AFRR_CONTROLLER_SECRET: ${AFRR_CONTROLLER_SECRET:?set it in .env}
    volumes: ["controller:/var/lib/afrr"]
    healthcheck:
      <<: *check
      test: [CMD, python, -c, "import urllib.request as r; r.urlopen('http://127.0.0.1:8100/healthz')"]

  postgres:
    <<: *confined
    image: postgres:16
    user: postgres
    command: [postgres, --max_connections=200, --shared_buffers=256MB, --log_min_error_statement=panic]
    environment:
      POSTGRES_USER: afrr
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    shm_size: 256m
    tmpfs: [/tmp, "/var/run/postgresql:mode=1777"]
    volumes: ["postgres:/var/lib/postgresql/data"]
    healthcheck:
      <<: *check
      # Over TCP, as the server that runs while the database is first made has only a socket.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, afrr]

  # No volume: whatever Redis loses is found again in the database.
  redis:
    <<: *confined
    image: redis:7
    user: redis
    command: [sh, -c, 'exec redis-server --save "" --requirepass "$$REDISCLI_AUTH"']
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?set it in .env}
    healthcheck:
      <<: *check
      test: [CMD-SHELL, "redis-cli ping | grep -q PONG"]

volumes:
  controller:
  files:
  postgres:
