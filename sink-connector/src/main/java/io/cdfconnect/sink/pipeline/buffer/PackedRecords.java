package io.cdfconnect.sink.pipeline.buffer;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import net.jpountz.lz4.LZ4Factory;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.record.TimestampType;
import org.apache.kafka.connect.header.ConnectHeaders;
import org.apache.kafka.connect.header.Header;
import org.apache.kafka.connect.sink.SinkRecord;
import org.jspecify.annotations.Nullable;

/**
 * The keys, values, headers and timestamps of successive records, compressed into one array. Each
 * key and value must be bytes, text or null. The garbage collector copies one small object in place
 * of a dozen for each record.
 */
public final class PackedRecords {
  /** One unsettled message keeps its whole block alive, so a block ends at this raw size. */
  private static final int BLOCK_BYTES = 8192;

  private static final int OVERHEAD = 64;
  private static final int NULL = -1;
  private static final List<TimestampType> TIME_TYPES = List.of(TimestampType.values());

  /** This one is plain Java, and so needs neither a native library nor {@code Unsafe}. */
  private static final LZ4Factory LZ4 = LZ4Factory.safeInstance();

  private byte[] compressed = {};
  private int rawBytes;
  private int records;
  private int holders;

  /** Gathers records into one block after another. */
  static final class Packer {
    private ByteBuffer raw = ByteBuffer.allocate(2 * BLOCK_BYTES);
    private byte[] scratch = {};
    private PackedRecords block = new PackedRecords();

    /** Returns the record's block, which can be read after {@link #endBlock}. */
    PackedRecords add(SinkRecord record) {
      if (raw.position() >= BLOCK_BYTES) {
        endBlock();
      }
      raw.putLong(record.timestamp() == null ? NULL : record.timestamp());
      raw.put((byte) TIME_TYPES.indexOf(record.timestampType())).putInt(record.headers().size());
      put(record.key());
      put(record.value());
      for (Header header : record.headers()) {
        put(header.key());
        put(header.value());
      }
      block.records++;
      return block;
    }

    void endBlock() {
      if (block.records == 0) {
        return;
      }
      block.rawBytes = raw.position();
      int most = LZ4.fastCompressor().maxCompressedLength(block.rawBytes);
      scratch = scratch.length < most ? new byte[most + BLOCK_BYTES] : scratch;
      int length = LZ4.fastCompressor().compress(raw.array(), 0, block.rawBytes, scratch, 0);
      block.compressed = Arrays.copyOf(scratch, length);
      block = new PackedRecords();
      raw.clear();
    }

    private void put(@Nullable Object field) {
      byte[] bytes = field instanceof String text ? text.getBytes(UTF_8) : (byte[]) field;
      int needed = raw.position() + 5 + (bytes == null ? 0 : bytes.length);
      if (needed > raw.capacity()) {
        raw = ByteBuffer.allocate(needed + 2 * BLOCK_BYTES).put(raw.flip());
      }
      raw.putInt(bytes == null ? NULL : bytes.length);
      if (bytes != null) {
        raw.put((byte) (field instanceof String ? 1 : 0)).put(bytes);
      }
    }
  }

  /** The budget is charged for the whole block while any of its records is unsettled. */
  public void addHolders(int count, MemoryBudget memory) {
    memory.add((long) (Integer.signum(holders + count) - Integer.signum(holders)) * heapBytes());
    holders += count;
  }

  public int heapBytesPerRecord() {
    return heapBytes() / records;
  }

  private int heapBytes() {
    return OVERHEAD + compressed.length;
  }

  short lastIndex() {
    return (short) (records - 1);
  }

  /** Builds a record that is equal to the one at this index, but for its schemas. */
  public SinkRecord unpack(int index, TopicPartition id, long offset) {
    ByteBuffer raw = ByteBuffer.wrap(LZ4.safeDecompressor().decompress(compressed, rawBytes));
    for (int i = 0; ; i++) {
      long time = raw.getLong();
      TimestampType timeType = TIME_TYPES.get(raw.get());
      int headerCount = raw.getInt();
      Object key = field(raw);
      Object value = field(raw);
      ConnectHeaders headers = new ConnectHeaders();
      while (headers.size() < headerCount) {
        headers.add((String) field(raw), field(raw), null);
      }
      if (i == index) {
        Long stamp = time == NULL ? null : time;
        return new SinkRecord(
            id.topic(), id.partition(), null, key, null, value, offset, stamp, timeType, headers);
      }
    }
  }

  private static @Nullable Object field(ByteBuffer raw) {
    int length = raw.getInt();
    if (length == NULL) {
      return null;
    }
    boolean isText = raw.get() == 1;
    byte[] bytes = new byte[length];
    raw.get(bytes);
    return isText ? new String(bytes, UTF_8) : bytes;
  }
}
