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
  private static final int BLOCK_BYTES = 4096;

  private static final int OVERHEAD = 64;
  private static final int NULL = -1;
  private static final List<TimestampType> TIME_TYPES = List.of(TimestampType.values());

  /** This one is plain Java, and so needs neither a native library nor {@code Unsafe}. */
  private static final LZ4Factory LZ4 = LZ4Factory.safeInstance();

  private byte[] compressed = {};
  private int rawBytes;
  private int records;
  private int holders;

  /** A record that has yet to be mapped, and its place in a block. */
  public record Entry(SinkRecord record, PackedRecords block, short index) {}

  /** Gathers records into one block after another. */
  public static final class Packer {
    private ByteBuffer raw = ByteBuffer.allocate(2 * BLOCK_BYTES);
    private byte[] scratch = {};
    private PackedRecords block = new PackedRecords();

    /** The record's block can be read after {@link #endBlock}. */
    public Entry add(SinkRecord record) {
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
      return new Entry(record, block, (short) block.records++);
    }

    public void endBlock() {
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

  /** The first record to hold the block charges it to the budget. */
  public void hold(MemoryBudget memory) {
    memory.add(holders++ == 0 ? OVERHEAD + compressed.length : 0);
  }

  /** The last record to let go frees the block. */
  public void release(MemoryBudget memory) {
    memory.add(--holders == 0 ? -(OVERHEAD + compressed.length) : 0);
  }

  public int heapBytesPerRecord() {
    return (OVERHEAD + compressed.length) / records;
  }

  /** Builds a record that is equal to the one at this index, but for its schemas. */
  public SinkRecord unpack(int index, TopicPartition partition, long offset) {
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
        String topic = partition.topic();
        Long timestamp = time == NULL ? null : time;
        return new SinkRecord(
            topic,
            partition.partition(),
            null,
            key,
            null,
            value,
            offset,
            timestamp,
            timeType,
            headers);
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
