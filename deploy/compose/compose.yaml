# One machine: Kafka, Sojourn, Prometheus and Grafana. Run ./setup first, for the secrets.
name: sojourn
services:
  kafka:
    image: apache/kafka:4.1.2
    environment:
      KAFKA_NODE_ID: 1
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: PLAINTEXT://:9092,CONTROLLER://:9093
      KAFKA_ADVERTISED_LISTENERS: PLAINTEXT://kafka:9092
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@localhost:9093
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: "false"
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: 1
      KAFKA_LOG_FLUSH_INTERVAL_MESSAGES: 1
    volumes: [kafka:/var/lib/kafka/data]
    healthcheck:
      test: [CMD, /opt/kafka/bin/kafka-broker-api-versions.sh, --bootstrap-server, localhost:9092]
      interval: 15s
      start_period: 1m
    restart: unless-stopped
  sojourn:
    build: ../..
    image: sojourn:0.1.0
    command: [up, --kafka=kafka:9092, --host=0.0.0.0, --tokens=/run/secrets/tokens]
    depends_on:
      kafka: {condition: service_healthy}
    ports: ["127.0.0.1:8080:8080"]
    read_only: true
    # Native libraries are unpacked here, so it must allow execution.
    tmpfs: ["/tmp:exec"]
    cap_drop: [ALL]
    secrets: [tokens]
    volumes: [sojourn:/var/lib/sojourn]
    restart: unless-stopped
  prometheus:
    image: prom/prometheus:v3.5.0
    secrets: [metrics-token]
    volumes:
      - ./prometheus.yaml:/etc/prometheus/prometheus.yml:ro
      - ../monitoring/rules.yaml:/etc/prometheus/rules.yaml:ro
      - prometheus:/prometheus
    restart: unless-stopped
  grafana:
    image: grafana/grafana:12.1.0
    environment:
      GF_SECURITY_ADMIN_PASSWORD__FILE: /run/secrets/grafana-password
    ports: ["127.0.0.1:3000:3000"]
    secrets: [grafana-password]
    volumes:
      - ./grafana-source.yaml:/etc/grafana/provisioning/datasources/prometheus.yaml:ro
      - ./grafana-dashboards.yaml:/etc/grafana/provisioning/dashboards/sojourn.yaml:ro
      - ../kubernetes/grafana-dashboard.json:/etc/grafana/dashboards/sojourn.json:ro
    restart: unless-stopped
secrets:
  tokens: {file: secrets/tokens.yaml}
  metrics-token: {file: secrets/metrics-token}
  grafana-password: {file: secrets/grafana-password}
volumes:
  kafka:
  sojourn:
  prometheus:
