# Build it in the folder that holds plugins/. The tag must match your Strimzi and Kafka versions.
FROM quay.io/strimzi/kafka:1.2.0-kafka-4.3.1
COPY plugins/ /opt/kafka/plugins/
