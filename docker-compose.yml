# Settings come from a .env file beside this one. See docs/running.md.
name: rbcweb

x-site: &site
  build: .
  init: true
  restart: unless-stopped
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  env_file: .env
  environment:
    DATABASE_URL: postgresql://rbcweb@database/rbcweb
    PGPASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    RBC_SITE_URL: ${RBC_SITE_URL:-http://127.0.0.1:8000}
    RBC_DATA_DIR: /data
  volumes:
    - data:/data
    - backups:/backups
  depends_on:
    database:
      condition: service_healthy

services:
  database:
    image: postgres:17
    user: postgres
    restart: unless-stopped
    environment:
      POSTGRES_USER: rbcweb
      POSTGRES_DB: rbcweb
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, rbcweb]
      interval: 5s
      retries: 12

  web:
    <<: *site
    command: [rbcweb, serve, --no-worker, --host, 0.0.0.0]
    # Loopback only: an HTTPS proxy on the host faces the network.
    ports: ["127.0.0.1:8000:8000"]
    healthcheck:
      test:
        - CMD
        - python
        - -c
        - import urllib.request as r; r.build_opener(r.ProxyHandler({})).open('http://127.0.0.1:8000/health', timeout=8)
      interval: 15s
      timeout: 10s
      start_period: 2m

  worker:
    <<: *site
    command: [rbcweb, worker, --heartbeat, /tmp/heartbeat]
    healthcheck:
      test: [CMD-SHELL, find /tmp/heartbeat -mmin -3 | grep -q .]
      interval: 30s
      start_period: 2m

volumes:
  database:
  data:
  backups:
