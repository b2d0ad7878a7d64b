# Kafka, Schema Registry, Connect with the plugin, and an emulated CDF. See docs/sandbox.md.
#
#   ./mvnw package -DskipTests && docker compose up

services:
  kafka:
    image: apache/kafka:4.4.0
    ports:
      - "127.0.0.1:9092:9092"
    environment:
      KAFKA_NODE_ID: "1"
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: HOST://:9092,INTERNAL://:19092,CONTROLLER://:9093
      KAFKA_ADVERTISED_LISTENERS: HOST://127.0.0.1:9092,INTERNAL://kafka:19092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: HOST:PLAINTEXT,INTERNAL:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: INTERNAL
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@localhost:9093
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: "1"
      KAFKA_SHARE_COORDINATOR_STATE_TOPIC_REPLICATION_FACTOR: "1"
      KAFKA_SHARE_COORDINATOR_STATE_TOPIC_MIN_ISR: "1"
      KAFKA_GROUP_INITIAL_REBALANCE_DELAY_MS: "0"
    healthcheck:
      test: ["CMD", "/opt/kafka/bin/kafka-topics.sh", "--bootstrap-server", "kafka:19092", "--list"]
      interval: 10s
      timeout: 20s
      retries: 12

  # Creates the examples' dead-letter topic, and ends. docs/sinks.md says why it has this setting.
  dead-letter-topic:
    image: apache/kafka:4.4.0
    depends_on:
      kafka:
        condition: service_healthy
    command: >-
      /opt/kafka/bin/kafka-topics.sh --bootstrap-server kafka:19092 --create --if-not-exists
      --topic plant.dead-letters --config message.timestamp.type=LogAppendTime

  schema-registry:
    image: confluentinc/cp-schema-registry:8.0.0
    depends_on:
      kafka:
        condition: service_healthy
    ports:
      - "127.0.0.1:8081:8081"
    environment:
      SCHEMA_REGISTRY_HOST_NAME: schema-registry
      SCHEMA_REGISTRY_LISTENERS: http://0.0.0.0:8081
      SCHEMA_REGISTRY_KAFKASTORE_BOOTSTRAP_SERVERS: kafka:19092

  # Unpacks the zip into a volume, and ends.
  plugin:
    image: eclipse-temurin:17-jdk
    working_dir: /plugins
    command: ["sh", "-c", "rm -rf /plugins/* && jar xf /build/kafka-connect-cdf-*.zip"]
    volumes:
      - ./distribution/target:/build:ro
      - plugins:/plugins

  emulator:
    image: eclipse-temurin:17-jdk
    depends_on:
      plugin:
        condition: service_completed_successfully
    # The emulator needs Jackson and protobuf, which the plugin's lib folder has.
    command:
      - sh
      - -c
      - >-
        exec java -cp "/emulator/*:$$(echo /plugins/*/lib)/*" io.cdfconnect.emulator.EmulatorMain
        --bind 0.0.0.0 --port 8090 --project plant --client-id compose --client-secret emulated
    volumes:
      - ./emulator/target:/emulator:ro
      - plugins:/plugins:ro
    ports:
      - "127.0.0.1:8090:8090"
      - "127.0.0.1:8083:8083" # Connect's, which shares this network

  connect:
    image: confluentinc/cp-kafka-connect:8.0.0
    # The connectors allow plain http only to loopback. In the emulator's network that is where it
    # is, so the files in config-examples work unchanged.
    network_mode: service:emulator
    depends_on:
      kafka:
        condition: service_healthy
      dead-letter-topic:
        condition: service_completed_successfully
      schema-registry:
        condition: service_started
      emulator:
        condition: service_started
    volumes:
      - plugins:/plugins:ro
    environment:
      CONNECT_BOOTSTRAP_SERVERS: kafka:19092
      CONNECT_GROUP_ID: connect
      CONNECT_REST_ADVERTISED_HOST_NAME: localhost
      CONNECT_CONFIG_STORAGE_TOPIC: _connect-config
      CONNECT_OFFSET_STORAGE_TOPIC: _connect-offset
      CONNECT_STATUS_STORAGE_TOPIC: _connect-status
      CONNECT_CONFIG_STORAGE_REPLICATION_FACTOR: "1"
      CONNECT_OFFSET_STORAGE_REPLICATION_FACTOR: "1"
      CONNECT_STATUS_STORAGE_REPLICATION_FACTOR: "1"
      CONNECT_KEY_CONVERTER: org.apache.kafka.connect.storage.StringConverter
      CONNECT_VALUE_CONVERTER: org.apache.kafka.connect.json.JsonConverter
      CONNECT_PLUGIN_PATH: /usr/share/java,/plugins
      CONNECT_CONFIG_PROVIDERS: env
      CONNECT_CONFIG_PROVIDERS_ENV_CLASS: org.apache.kafka.common.config.provider.EnvVarConfigProvider
      CDF_BASE_URL: http://127.0.0.1:8090
      CDF_TOKEN_URL: http://127.0.0.1:8090/oauth2/token
      CDF_PROJECT: plant
      CDF_CLIENT_ID: compose
      CDF_CLIENT_SECRET: emulated
      SCHEMA_REGISTRY_URL: http://schema-registry:8081

volumes:
  plugins:
