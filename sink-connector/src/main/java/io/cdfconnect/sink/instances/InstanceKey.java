package io.cdfconnect.sink.instances;

import io.cdfconnect.common.model.InstanceId;
import io.cdfconnect.common.model.InstanceType;

/** The identity of an instance: a node and an edge may have the same id. */
record InstanceKey(InstanceType type, InstanceId id) {}
