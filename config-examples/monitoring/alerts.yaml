# Prometheus alert rules for the metrics of jmx-exporter.yaml. Adjust the thresholds to your plant.
# increase() misses what a new task counts before its first scrape. The "unless ... offset" parts
# catch that.
groups:
  - name: kafka-connect-cdf
    rules:
      - alert: ConnectConnectorFailed
        expr: kafka_connect_connector_status{status="failed"} == 1
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.connector }} has failed."
          description: Its status in Connect's REST API gives the cause. Fix that, and restart the connector.

      - alert: ConnectTaskFailed
        expr: kafka_connect_connector_task_status{status="failed"} == 1
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "Task {{ $labels.task }} of {{ $labels.connector }} has failed."
          description: Its status in Connect's REST API gives the cause. Fix that, and restart the task.

      - alert: CdfTaskStalled
        expr: cdf_connect_seconds_since_last_success > 300 and cdf_connect_buffer_bytes > 0
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "Task {{ $labels.task }} of {{ $labels.connector }} holds data and makes no progress."
          description: The worker's log names the fault that is being retried. For a source, check Kafka too.

      - alert: CdfSourceBehind
        expr: cdf_connect_source_lag_seconds > 900
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "Task {{ $labels.task }} of {{ $labels.connector }} is {{ $value | humanizeDuration }} behind CDF."
          description: This is expected during a first load. Otherwise, look for retries in the worker's log.

      - alert: CdfThrottled
        expr: rate(cdf_connect_throttles_total[10m]) / rate(cdf_connect_requests_total[10m]) > 0.2
        for: 30m
        labels: {severity: warning}
        annotations:
          summary: "CDF throttles {{ $value | humanizePercentage }} of the requests of {{ $labels.connector }}."
          description: Nothing is lost. Divide the project's budget with cdf.max.concurrent.requests.

      - alert: CdfDeadLetters
        expr: >-
          increase(cdf_connect_dead_letters_total[15m]) > 0
          or (cdf_connect_dead_letters_total > 0 unless cdf_connect_dead_letters_total offset 15m)
          or increase(kafka_connect_deadletterqueue_produce_requests_total[15m]) > 0
        labels: {severity: warning}
        annotations:
          summary: "Task {{ $labels.task }} of {{ $labels.connector }} has met bad messages."
          description: The headers in the dead-letter topic give each message's reason.

      - alert: ConnectDeadLettersLost
        expr: >-
          increase(kafka_connect_deadletterqueue_produce_failures_total[15m]) > 0
          or (kafka_connect_deadletterqueue_produce_failures_total > 0 unless kafka_connect_deadletterqueue_produce_failures_total offset 15m)
        labels: {severity: critical}
        annotations:
          summary: "Task {{ $labels.task }} of {{ $labels.connector }} could not write to its dead-letter topic."
          description: The worker's log gives Kafka's reason. Check the topic's rights and its message size limit.

      - alert: CdfSourceGap
        expr: >-
          increase(cdf_connect_gaps_total[15m]) > 0
          or (cdf_connect_gaps_total > 0 unless cdf_connect_gaps_total offset 15m)
        labels: {severity: critical}
        annotations:
          summary: "Task {{ $labels.task }} of {{ $labels.connector }} has passed a gap in its feed."
          description: Some of CDF's changes are missing from the topic. The worker's log describes the gap.

      - alert: CdfRecordsDropped
        expr: >-
          increase(cdf_connect_dropped_records_total[15m]) > 0
          or (cdf_connect_dropped_records_total > 0 unless cdf_connect_dropped_records_total offset 15m)
        labels: {severity: warning}
        annotations:
          summary: "Task {{ $labels.task }} of {{ $labels.connector }} had records that did not reach Kafka."
          description: Kafka refused them, or a transform filtered them out.

      - alert: CdfSeriesLeftSubscription
        expr: >-
          increase(cdf_connect_lost_members_total[15m]) > 0
          or (cdf_connect_lost_members_total > 0 unless cdf_connect_lost_members_total offset 15m)
        labels: {severity: warning}
        annotations:
          summary: "Time series have left the subscription of {{ $labels.connector }}."
          description: They were removed, renamed or deleted, and their datapoints are not being read.
