# Connect workers with the CDF plugin. docs/operations.md gives the steps, and the Secret and
# ConfigMap that this file refers to.
apiVersion: kafka.strimzi.io/v1
kind: KafkaConnect
metadata:
  name: cdf
  annotations:
    strimzi.io/use-connector-resources: "true"
spec:
  version: 4.3.1
  # Built from the Dockerfile beside this file.
  image: registry.example.com/kafka-connect-cdf:0.1.0
  replicas: 2
  bootstrapServers: my-cluster-kafka-bootstrap:9092
  groupId: cdf-connect
  configStorageTopic: cdf-connect-configs
  offsetStorageTopic: cdf-connect-offsets
  statusStorageTopic: cdf-connect-status
  config:
    config.storage.replication.factor: -1
    offset.storage.replication.factor: -1
    status.storage.replication.factor: -1
    config.providers: env
    config.providers.env.class: org.apache.kafka.common.config.provider.EnvVarConfigProvider
    config.providers.env.param.allowlist.pattern: (CDF|AZURE)_.*
  jvmOptions:
    -Xmx: 1g
  resources:
    requests: {cpu: "1", memory: 2Gi}
    limits: {memory: 2Gi}
  metricsConfig:
    type: jmxPrometheusExporter
    valueFrom:
      configMapKeyRef: {name: cdf-metrics, key: jmx-exporter.yaml}
  template:
    connectContainer:
      env:
        - name: CDF_BASE_URL
          value: https://westeurope-1.cognitedata.com
        - name: CDF_PROJECT
          value: my-project
        - name: CDF_TOKEN_URL
          value: https://login.microsoftonline.com/my-tenant/oauth2/v2.0/token
        - name: CDF_CLIENT_ID
          value: my-client-id
        - name: CDF_CLIENT_SECRET
          valueFrom:
            secretKeyRef: {name: cdf-login, key: client-secret}
    # For workload identity, remove CDF_CLIENT_SECRET and add the lines below. Strimzi names the
    # workers' service account cdf-connect.
    # serviceAccount:
    #   metadata:
    #     annotations: {azure.workload.identity/client-id: my-client-id}
    # pod:
    #   metadata:
    #     labels: {azure.workload.identity/use: "true"}
