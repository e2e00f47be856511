# A worker with everything it needs, for one machine. Every port is on loopback.
# Set VPP_PASSWORD (letters and digits) before the first start; the volumes keep it.
services:
  postgres:
    image: ${VPP_POSTGIS_IMAGE:-postgis/postgis:17-3.5}
    # The image is published for this platform only.
    platform: ${VPP_POSTGIS_PLATFORM:-linux/amd64}
    environment:
      POSTGRES_DB: vpp
      POSTGRES_USER: vpp
      POSTGRES_PASSWORD: ${VPP_PASSWORD:-vpp}
    ports:
      - 127.0.0.1:${VPP_POSTGRES_PORT:-5432}:5432
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, because the server that initialises a new volume listens only on its socket.
      test: ["CMD", "pg_isready", "--host", "127.0.0.1", "--username", "vpp"]
      interval: 3s
      timeout: 5s
      retries: 40
    restart: unless-stopped

  rabbitmq:
    # The tag follows patches. An existing volume must pass through each minor version: see Upgrade in docs/operations.md.
    image: ${VPP_RABBITMQ_IMAGE:-rabbitmq:4.4-management}
    # RabbitMQ files its data under the host's name, so a new container must keep it.
    hostname: rabbitmq
    environment:
      RABBITMQ_DEFAULT_USER: vpp
      RABBITMQ_DEFAULT_PASS: ${VPP_PASSWORD:-vpp}
    ports:
      - 127.0.0.1:${VPP_AMQP_PORT:-5672}:5672
      - 127.0.0.1:${VPP_MANAGEMENT_PORT:-15672}:15672
    volumes:
      - rabbitmq:/var/lib/rabbitmq
    healthcheck:
      # Not rabbitmq-diagnostics: run as root during the first start, it can leave a cookie file that the server cannot read.
      test: ["CMD", "bash", "-c", "exec 3<>/dev/tcp/127.0.0.1/5672"]
      interval: 3s
      timeout: 5s
      retries: 40
    restart: unless-stopped

  worker:
    build:
      context: .
      args:
        SDK_IMAGE: ${VPP_SDK_IMAGE:-mcr.microsoft.com/dotnet/sdk:10.0}
        RUNTIME_IMAGE: ${VPP_RUNTIME_IMAGE:-mcr.microsoft.com/dotnet/runtime:10.0}
    environment:
      ConnectionStrings__Postgres: Host=postgres;Database=vpp;Username=vpp;Password=${VPP_PASSWORD:-vpp}
      ConnectionStrings__RabbitMq: amqp://vpp:${VPP_PASSWORD:-vpp}@rabbitmq/
      Health__Port: "8080"
      # Jaeger takes only traces.
      OTEL_EXPORTER_OTLP_TRACES_ENDPOINT: ${VPP_TRACES_ENDPOINT-http://jaeger:4317}
    depends_on:
      postgres:
        condition: service_healthy
      rabbitmq:
        condition: service_healthy
    healthcheck:
      # The runtime image has no HTTP client.
      test:
        - CMD
        - bash
        - -c
        - >-
          exec 3<>/dev/tcp/127.0.0.1/8080 &&
          printf 'GET /health/ready HTTP/1.0\r\nHost: localhost\r\n\r\n' >&3 &&
          head -1 <&3 | grep -q ' 200 '
      interval: 5s
      timeout: 5s
      retries: 6
      start_period: 60s
    restart: unless-stopped

  jaeger:
    image: jaegertracing/all-in-one:1.74.0
    ports:
      - 127.0.0.1:${VPP_JAEGER_PORT:-16686}:16686
      - 127.0.0.1:${VPP_OTLP_PORT:-4317}:4317
    environment:
      COLLECTOR_OTLP_GRPC_HOST_PORT: 0.0.0.0:4317
      MEMORY_MAX_TRACES: "20000"
    healthcheck:
      test: ["CMD", "wget", "--quiet", "--spider", "http://127.0.0.1:14269/"]
      interval: 5s
      timeout: 5s
      retries: 12
    restart: unless-stopped

volumes:
  postgres:
  rabbitmq:
