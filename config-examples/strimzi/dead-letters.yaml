# The dead-letter topic of datapoints-sink.yaml. With LogAppendTime, its retention counts from when
# a dead letter arrives, and not from the time of the original message.
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata:
  name: plant.dead-letters
  labels:
    strimzi.io/cluster: my-cluster
spec:
  partitions: 1
  config:
    message.timestamp.type: LogAppendTime
