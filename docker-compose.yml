# The web application, a worker and PostgreSQL. See docs/administrator.md.
#
#   echo "POSTGRES_PASSWORD=$(openssl rand -hex 24)" > .env
#   docker compose up --build --detach
#   docker compose logs web        # the link that creates the administrator
name: ergorota

x-environment: &environment
  ERGOROTA_DATABASE_URL: postgresql://ergorota@database/ergorota
  PGPASSWORD: ${POSTGRES_PASSWORD:?Put a long random POSTGRES_PASSWORD in the file .env}
  ERGOROTA_PUBLIC_URL: ${ERGOROTA_PUBLIC_URL:-}
  # A proxy on the host arrives from the gateway of Docker's network.
  ERGOROTA_TRUSTED_PROXIES: ${ERGOROTA_TRUSTED_PROXIES:-172.16.0.0/12}
  ERGOROTA_RUN_SLOTS: ${ERGOROTA_RUN_SLOTS:-2}

x-ergorota: &ergorota
  build: .
  environment: *environment
  init: true
  restart: unless-stopped
  stop_grace_period: 30s
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  volumes: ["files:/data"]
  depends_on:
    database:
      condition: service_healthy

services:
  web:
    <<: *ergorota
    command: [ergorota, serve, --host, 0.0.0.0, --no-worker]
    ports: ["127.0.0.1:8000:8000"]  # other machines come in through a TLS proxy

  worker:
    <<: *ergorota
    command: [ergorota, worker]
    healthcheck:
      disable: true  # the image's check asks the web server, which a worker does not have

  database:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: ergorota
      POSTGRES_DB: ergorota
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Put a long random POSTGRES_PASSWORD in the file .env}
    volumes: ["database:/var/lib/postgresql/data"]
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, ergorota]
      interval: 5s
      retries: 12

volumes:
  database:
  files:
