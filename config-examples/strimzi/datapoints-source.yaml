# A datapoints source for the workers of kafka-connect.yaml.
apiVersion: kafka.strimzi.io/v1
kind: KafkaConnector
metadata:
  name: cdf-datapoints-source
  labels:
    strimzi.io/cluster: cdf
spec:
  class: io.cdfconnect.source.CdfDatapointsSourceConnector
  tasksMax: 1
  autoRestart:
    enabled: true
  config:
    kafka.topic: cdf.datapoints

    cdf.base.url: ${env:CDF_BASE_URL}
    cdf.project: ${env:CDF_PROJECT}
    cdf.auth.client.id: ${env:CDF_CLIENT_ID}
    cdf.auth.client.secret: ${env:CDF_CLIENT_SECRET}
    cdf.auth.token.url: ${env:CDF_TOKEN_URL}

    cdf.subscription: plant-readings
    cdf.filter: '{"prefix": {"property": ["externalId"], "value": "pump-"}}'
    cdf.buffer.bytes: "16777216"

    key.converter: org.apache.kafka.connect.storage.StringConverter
    value.converter: org.apache.kafka.connect.json.JsonConverter
    value.converter.schemas.enable: "false"
    value.converter.replace.null.with.default: "false"
    producer.override.batch.size: "262144"
    producer.override.linger.ms: "20"
