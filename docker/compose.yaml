# Set FLUXLEDGER_DOMAIN, FLUXLEDGER_SERVICE_SECRET and POSTGRES_PASSWORD in docker/.env: see docs/operations.md.
name: fluxledger

x-container: &container
  restart: unless-stopped
  logging:
    driver: json-file
    options: {max-size: 20m, max-file: "5"}

x-service: &service
  <<: *container
  # `capture` builds it for all. A registry's image of this name would be a stranger's.
  image: fluxledger
  pull_policy: never
  init: true
  cap_drop: [ALL]
  volumes: ["files:/data"]
  depends_on:
    postgres:
      condition: service_healthy
  # Any other FLUXLEDGER_* or AWS_* setting.
  env_file: [{path: .env, required: false}]
  environment:
    FLUXLEDGER_DATABASE_URL: postgresql://fluxledger:${POSTGRES_PASSWORD:?set it in docker/.env}@postgres/fluxledger
    FLUXLEDGER_SERVICE_SECRET: ${FLUXLEDGER_SERVICE_SECRET:?set it in docker/.env}
    FLUXLEDGER_PUBLIC_URL: https://${FLUXLEDGER_DOMAIN:?set it in docker/.env}
    FLUXLEDGER_CAPTURE_URL: http://caddy:8080
    FLUXLEDGER_CALCULATION_URL: http://caddy:8080
    FLUXLEDGER_REPORTING_URL: http://caddy:8080
    # Only Caddy can reach the services, so what it says of the caller's address is believed.
    FORWARDED_ALLOW_IPS: "*"
    # Leave these out to keep photos and reports in the `files` volume.
    FLUXLEDGER_STORAGE_URL:
    AWS_ENDPOINT_URL:
    AWS_REGION:
    AWS_ACCESS_KEY_ID:
    AWS_SECRET_ACCESS_KEY:

# Only the two that make and check reports can read the signing key.
x-documents: &documents
  <<: *service
  volumes: ["files:/data", "./documents:/documents:ro"]

x-check: &check
  interval: 10s
  timeout: 5s
  start_period: 60s

services:
  capture:
    <<: *service
    build:
      context: ..
      dockerfile: docker/Dockerfile
    command: [fluxledger, serve, capture, --host, 0.0.0.0, --port, "8000"]
    healthcheck:
      <<: *check
      test: [CMD, python, -c, "import httpx; httpx.get('http://127.0.0.1:8000/capture/readyz', trust_env=False).raise_for_status()"]

  calculation:
    <<: *service
    command: [fluxledger, serve, calculation, --host, 0.0.0.0, --port, "8000"]
    healthcheck:
      <<: *check
      test: [CMD, python, -c, "import httpx; httpx.get('http://127.0.0.1:8000/calculation/readyz', trust_env=False).raise_for_status()"]

  reporting:
    <<: *documents
    command: [fluxledger, serve, reporting, --host, 0.0.0.0, --port, "8000"]
    healthcheck:
      <<: *check
      test: [CMD, python, -c, "import httpx; httpx.get('http://127.0.0.1:8000/reporting/readyz', trust_env=False).raise_for_status()"]

  worker:
    <<: *documents
    command: [fluxledger, serve, worker, --port, "8000"]
    healthcheck:
      <<: *check
      test: [CMD, python, -c, "import httpx; httpx.get('http://127.0.0.1:8000/reporting/readyz', trust_env=False).raise_for_status()"]

  postgres:
    <<: *container
    image: postgres:15
    command: [postgres, -c, max_connections=200]
    environment:
      POSTGRES_USER: fluxledger
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in docker/.env}
    volumes: ["postgres:/var/lib/postgresql/data"]
    healthcheck:
      <<: *check
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, fluxledger]

  caddy:
    <<: *container
    image: caddy:2
    command: [caddy, run, --config, /etc/caddy/Caddyfile]
    ports: ["80:80", "443:443"]
    environment:
      PUBLIC_ADDRESS: ${FLUXLEDGER_DOMAIN:?set it in docker/.env}
      CAPTURE_UPSTREAMS: ${CAPTURE_UPSTREAMS:-capture:8000}
      CALCULATION_UPSTREAMS: ${CALCULATION_UPSTREAMS:-calculation:8000}
      REPORTING_UPSTREAMS: ${REPORTING_UPSTREAMS:-reporting:8000}
      # Docker hands its own proxy to every container, and Caddy would send the services' traffic there.
      HTTP_PROXY: ""
      http_proxy: ""
    volumes: ["./Caddyfile:/etc/caddy/Caddyfile:ro", "caddy:/data"]
    healthcheck:
      <<: *check
      test: [CMD, wget, -q, -O, /dev/null, "http://127.0.0.1:8080/healthz"]

volumes:
  caddy:
  files:
  postgres:
