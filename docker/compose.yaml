# Set FLUXLEDGER_DOMAIN, FLUXLEDGER_SERVICE_SECRET and POSTGRES_PASSWORD in docker/.env: see docs/operations.md.
name: fluxledger

x-service: &service
  image: fluxledger
  build:
    context: ..
    dockerfile: docker/Dockerfile
  restart: unless-stopped
  init: true
  cap_drop: [ALL]
  volumes: ["files:/data"]
  depends_on:
    postgres:
      condition: service_healthy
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

x-check: &check
  interval: 10s
  timeout: 5s
  start_period: 60s

services:
  capture:
    <<: *service
    command: [fluxledger, serve, capture, --host, 0.0.0.0, --port, "8000"]
    healthcheck:
      <<: *check
      test: [CMD, python, -c, "import httpx; httpx.get('http://127.0.0.1:8000/capture/readyz').raise_for_status()"]

  calculation:
    <<: *service
    command: [fluxledger, serve, calculation, --host, 0.0.0.0, --port, "8000"]
    healthcheck:
      <<: *check
      test: [CMD, python, -c, "import httpx; httpx.get('http://127.0.0.1:8000/calculation/readyz').raise_for_status()"]

  reporting:
    <<: *service
    command: [fluxledger, serve, reporting, --host, 0.0.0.0, --port, "8000"]
    healthcheck:
      <<: *check
      test: [CMD, python, -c, "import httpx; httpx.get('http://127.0.0.1:8000/reporting/readyz').raise_for_status()"]

  worker:
    <<: *service
    command: [fluxledger, serve, worker, --port, "8000"]
    healthcheck:
      <<: *check
      test: [CMD, python, -c, "import httpx; httpx.get('http://127.0.0.1:8000/reporting/readyz').raise_for_status()"]

  postgres:
    image: postgres:15
    restart: unless-stopped
    command: [postgres, -c, max_connections=200]
    environment:
      POSTGRES_USER: fluxledger
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in docker/.env}
    volumes: ["postgres:/var/lib/postgresql/data"]
    healthcheck:
      <<: *check
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, fluxledger]

  caddy:
    image: caddy:2
    restart: unless-stopped
    command: [caddy, run, --config, /etc/caddy/Caddyfile]
    ports: ["80:80", "443:443"]
    environment:
      PUBLIC_ADDRESS: ${FLUXLEDGER_DOMAIN:?set it in docker/.env}
      CAPTURE_UPSTREAMS: ${CAPTURE_UPSTREAMS:-capture:8000}
      CALCULATION_UPSTREAMS: ${CALCULATION_UPSTREAMS:-calculation:8000}
      REPORTING_UPSTREAMS: ${REPORTING_UPSTREAMS:-reporting:8000}
    volumes: ["./Caddyfile:/etc/caddy/Caddyfile:ro", "caddy:/data"]
    healthcheck:
      <<: *check
      test: [CMD, wget, -q, -O, /dev/null, "http://127.0.0.1:8080/healthz"]

volumes:
  caddy:
  files:
  postgres:
