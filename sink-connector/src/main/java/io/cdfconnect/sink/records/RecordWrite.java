package io.cdfconnect.sink.records;

import io.cdfconnect.common.model.InstanceId;
import io.cdfconnect.sink.properties.ConfiguredModel;
import io.cdfconnect.sink.spi.Write;

/** A record, or the id of one to delete, encoded as an item of a request. */
@SuppressWarnings("ArrayRecordComponent") // Never changed or compared, and too large to copy.
record RecordWrite(Key identity, byte[] json, boolean deletes, ConfiguredModel model)
    implements Write {
  /** Records of different streams may have the same id. */
  record Key(String stream, InstanceId id) {}

  @Override
  public int bytes() {
    return json.length + 1;
  }
}
