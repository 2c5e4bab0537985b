# Untested: this file has not been run. See docs/operations.md.
# Put POSTGRES_PASSWORD (letters and digits), ROBUSTPOP_SECRET_KEY and any other setting in .env.
x-robustpop: &robustpop
  build: .
  init: true
  restart: unless-stopped
  env_file: .env
  environment:
    DATABASE_URL: postgresql://robustpop:${POSTGRES_PASSWORD:?set it in .env}@postgres/robustpop
    REDIS_URL: redis://redis/0
    ROBUSTPOP_SECRET_KEY: ${ROBUSTPOP_SECRET_KEY:?set it in .env}
  depends_on:
    postgres:
      condition: service_healthy
    redis:
      condition: service_started

services:
  web:
    <<: *robustpop
    command: serve --role web --host 0.0.0.0
    ports:
      - 127.0.0.1:8000:8000

  worker:
    <<: *robustpop
    command: serve --role worker
    deploy:
      replicas: 2

  postgres:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: robustpop
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: pg_isready --host 127.0.0.1 --username robustpop
      interval: 2s
      retries: 30

  redis:
    image: redis:7
    restart: unless-stopped
    command: ["redis-server", "--save", ""]

volumes:
  database:
