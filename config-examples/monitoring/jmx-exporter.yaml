# Rules for the Prometheus JMX exporter on a Connect worker. docs/monitoring.md says how to use them.
# A connector's name is in quotes in JMX if it has unusual characters, and the patterns drop those.
lowercaseOutputName: true
includeObjectNames:
  - "io.cdfconnect:type=task-metrics,*"
  - "kafka.connect:type=connector-metrics,*"
  - "kafka.connect:type=connector-task-metrics,*"
  - "kafka.connect:type=task-error-metrics,*"
  - "kafka.consumer:type=consumer-fetch-manager-metrics,client-id=*"
rules:
  # The connectors' own metrics. The first rule that matches decides.
  - pattern: 'io.cdfconnect<type=task-metrics, connector="?(.+?)"?, task=(\d+)><>request-latency-ms:'
    name: cdf_connect_request_latency_seconds
    type: GAUGE
    valueFactor: 0.001
    labels: {connector: "$1", task: "$2"}
  - pattern: 'io.cdfconnect<type=task-metrics, connector="?(.+?)"?, task=(\d+)><>(buffer-bytes|buffer-capacity-bytes|seconds-since-last-success|source-lag-seconds):'
    name: cdf_connect_$3
    type: GAUGE
    labels: {connector: "$1", task: "$2"}
  - pattern: 'io.cdfconnect<type=task-metrics, connector="?(.+?)"?, task=(\d+)><>([a-z-]+):'
    name: cdf_connect_$3_total
    type: COUNTER
    labels: {connector: "$1", task: "$2"}

  # What only Connect knows, for every connector on the worker.
  - pattern: 'kafka.connect<type=connector-metrics, connector="?(.+?)"?><>status: (\w+)'
    name: kafka_connect_connector_status
    type: GAUGE
    value: 1
    labels: {connector: "$1", status: "$2"}
  - pattern: 'kafka.connect<type=connector-task-metrics, connector="?(.+?)"?, task=(\d+)><>status: (\w+)'
    name: kafka_connect_connector_task_status
    type: GAUGE
    value: 1
    labels: {connector: "$1", task: "$2", status: "$3"}
  - pattern: 'kafka.connect<type=task-error-metrics, connector="?(.+?)"?, task=(\d+)><>deadletterqueue-produce-(requests|failures):'
    name: kafka_connect_deadletterqueue_produce_$3_total
    type: COUNTER
    labels: {connector: "$1", task: "$2"}
  - pattern: 'kafka.consumer<type=consumer-fetch-manager-metrics, client-id="?connector-consumer-(.+)-(\d+)"?><>records-lag-max:'
    name: kafka_connect_sink_records_lag_max
    type: GAUGE
    labels: {connector: "$1", task: "$2"}
