# A datapoints sink for the workers of kafka-connect.yaml.
apiVersion: kafka.strimzi.io/v1
kind: KafkaConnector
metadata:
  name: cdf-datapoints-sink
  labels:
    strimzi.io/cluster: cdf
spec:
  class: io.cdfconnect.sink.CdfDatapointsSinkConnector
  tasksMax: 1
  autoRestart:
    enabled: true
  config:
    topics: plant.readings

    cdf.base.url: ${env:CDF_BASE_URL}
    cdf.project: ${env:CDF_PROJECT}
    cdf.auth.client.id: ${env:CDF_CLIENT_ID}
    cdf.auth.client.secret: ${env:CDF_CLIENT_SECRET}
    cdf.auth.token.url: ${env:CDF_TOKEN_URL}

    key.converter: org.apache.kafka.connect.storage.StringConverter
    value.converter: org.apache.kafka.connect.converters.ByteArrayConverter

    errors.tolerance: all
    errors.deadletterqueue.topic.name: plant.dead-letters
    errors.deadletterqueue.topic.replication.factor: "-1"
    errors.deadletterqueue.context.headers.enable: "true"
