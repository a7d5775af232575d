# One of each on one machine, reachable from that machine only. See docs/operating/deployment.md.
name: rebate-advisor

services:
  kafka:
    image: apache/kafka:4.4.0
    restart: unless-stopped
    ports: ["127.0.0.1:9092:9092"]
    environment:
      KAFKA_NODE_ID: "1"
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: INSIDE://:19092,HOST://:9092,CONTROLLER://localhost:9093
      KAFKA_ADVERTISED_LISTENERS: INSIDE://kafka:19092,HOST://127.0.0.1:9092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: INSIDE:PLAINTEXT,HOST:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: INSIDE
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@localhost:9093
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      # A topic made by its first writer would lack the retention that the service gives it.
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: "false"
      # Kafka's defaults for these three need three brokers. See docs/operating/kafka.md.
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: "1"
    volumes: ["kafka:/var/lib/kafka/data"]
    healthcheck:
      test: [CMD, /opt/kafka/bin/kafka-broker-api-versions.sh, --bootstrap-server, "kafka:19092"]
      interval: 15s
      timeout: 15s
      start_period: 60s

  advisor:
    image: rebate-advisor:0.1.0
    build: {context: .., dockerfile: deploy/Dockerfile}
    # The host name is the subject of the instance's own alerts, so it must outlast the container.
    hostname: advisor
    restart: unless-stopped
    command:
      - serve
      - --bootstrap=kafka:19092
      - --http-host=0.0.0.0
      - --http-port=8080
      - --state-dir=/var/lib/rebate
      - --config=/etc/rebate/service.yaml
    environment:
      REBATE_HTTP_TOKEN: ${REBATE_HTTP_TOKEN:?set it to a long random string}
    ports: ["127.0.0.1:8080:8080"]
    volumes:
      - state:/var/lib/rebate
      - ./service.yaml:/etc/rebate/service.yaml:ro
    read_only: true
    # Native libraries are unpacked there and loaded.
    tmpfs: ["/tmp:exec,mode=1777"]
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    mem_limit: 4g
    stop_grace_period: 40s
    depends_on:
      kafka: {condition: service_healthy}
    healthcheck:
      test:
        - CMD
        - bash
        - -c
        - exec 3<>/dev/tcp/127.0.0.1/8080 && printf 'GET /ready HTTP/1.0\r\nHost:127.0.0.1\r\n\r\n' >&3 && head -n 1 <&3 | grep -q ' 200'
      interval: 10s
      timeout: 5s
      start_period: 120s

  prometheus:
    image: prom/prometheus:v3.5.0
    restart: unless-stopped
    ports: ["127.0.0.1:9090:9090"]
    volumes:
      - prometheus:/prometheus
      - ./prometheus:/etc/prometheus:ro
    secrets: [rebate_http_token]

  alertmanager:
    image: prom/alertmanager:v0.28.1
    restart: unless-stopped
    ports: ["127.0.0.1:9093:9093"]
    volumes:
      - alertmanager:/alertmanager
      - ./alertmanager:/etc/alertmanager:ro

  grafana:
    image: grafana/grafana:12.1.0
    restart: unless-stopped
    ports: ["127.0.0.1:3000:3000"]
    environment:
      GF_SECURITY_ADMIN_PASSWORD: ${GRAFANA_PASSWORD:?set it to the password for the user admin}
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/dashboards/rebate-advisor.json
      GF_ANALYTICS_REPORTING_ENABLED: "false"
      GF_ANALYTICS_CHECK_FOR_UPDATES: "false"
      GF_ANALYTICS_CHECK_FOR_PLUGIN_UPDATES: "false"
      GF_NEWS_NEWS_FEED_ENABLED: "false"
    volumes:
      - grafana:/var/lib/grafana
      - ./grafana/provisioning:/etc/grafana/provisioning:ro
      - ./grafana/dashboards:/etc/grafana/dashboards:ro
    depends_on: [prometheus]

secrets:
  rebate_http_token: {environment: REBATE_HTTP_TOKEN}

volumes:
  kafka: {}
  state: {}
  prometheus: {}
  alertmanager: {}
  grafana: {}
