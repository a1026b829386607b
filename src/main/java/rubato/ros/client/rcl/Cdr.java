package rubato.ros.client.rcl;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import rubato.ros.client.port.PortException;

/** Reads or writes plain CDR, the wire format of ROS 2. It trusts no length that it reads. */
final class Cdr {
  private static final int HEADER = 4;

  private ByteBuffer buffer;

  private Cdr(ByteBuffer buffer) {
    this.buffer = buffer;
  }

  static Cdr reading(byte[] bytes, int offset) {
    if (bytes.length - offset < HEADER || bytes[offset] != 0 || (bytes[offset + 1] & ~1) != 0) {
      throw new PortException("the message is not in plain CDR");
    }
    ByteOrder order = bytes[offset + 1] == 1 ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
    return new Cdr(
        ByteBuffer.wrap(bytes, offset + HEADER, bytes.length - offset - HEADER)
            .slice()
            .order(order));
  }

  static Cdr writing() {
    return new Cdr(ByteBuffer.allocate(256).order(ByteOrder.LITTLE_ENDIAN));
  }

  /** Reads a length, of things that take at least a byte each. */
  int readLength() {
    int length = aligned(4, 4).getInt();
    if (length < 0 || length > buffer.remaining()) {
      throw new PortException("the message claims more items than it has room for");
    }
    return length;
  }

  Object read(Field.Kind kind) {
    if (kind == Field.Kind.STRING) {
      byte[] text = readBytes(readLength());
      return new String(text, 0, Math.max(0, text.length - 1), StandardCharsets.UTF_8);
    }
    ByteBuffer in = aligned(kind.size, kind.size);
    return switch (kind) {
      case FLOAT -> Double.valueOf(in.getFloat());
      case DOUBLE -> Double.valueOf(in.getDouble());
      case BOOLEAN -> Boolean.valueOf(in.get() != 0);
      case INT8 -> Long.valueOf(in.get());
      case INT16 -> Long.valueOf(in.getShort());
      case INT32 -> Long.valueOf(in.getInt());
      case UINT16 -> Long.valueOf(in.getChar());
      case UINT32 -> Long.valueOf(Integer.toUnsignedLong(in.getInt()));
      case INT64, UINT64 -> Long.valueOf(in.getLong());
      default -> Long.valueOf(Byte.toUnsignedLong(in.get()));
    };
  }

  byte[] readBytes(int count) {
    ByteBuffer in = aligned(1, count);
    byte[] bytes = new byte[count];
    in.get(bytes);
    return bytes;
  }

  void skip(int size, int count) {
    if (count > 0) {
      aligned(size, (long) size * count).position(buffer.position() + size * count);
    }
  }

  private ByteBuffer aligned(int alignment, long bytes) {
    int padding = -buffer.position() & (alignment - 1);
    if (padding + bytes > buffer.remaining()) {
      throw new PortException("the message ends too early");
    }
    return buffer.position(buffer.position() + padding);
  }

  /** Null is written as zero, or as no text. */
  void write(Field.Kind kind, @Nullable Object value) {
    if (kind == Field.Kind.STRING) {
      byte[] text = Rcl.utf8(Objects.toString(value, "").replace('\0', ' '));
      write(Field.Kind.UINT32, text.length + 1);
      room(1, text.length + 1).put(text).put((byte) 0);
      return;
    }
    Number number =
        value instanceof Number given ? given : Integer.valueOf(Boolean.TRUE.equals(value) ? 1 : 0);
    ByteBuffer out = room(kind.size, kind.size);
    switch (kind) {
      case FLOAT -> out.putFloat(number.floatValue());
      case DOUBLE -> out.putDouble(number.doubleValue());
      case INT16, UINT16 -> out.putShort(number.shortValue());
      case INT32, UINT32 -> out.putInt(number.intValue());
      case INT64, UINT64 -> out.putLong(number.longValue());
      default -> out.put(number.byteValue());
    }
  }

  private ByteBuffer room(int alignment, int bytes) {
    if (buffer.remaining() < alignment + bytes) {
      buffer =
          ByteBuffer.allocate(2 * buffer.capacity() + bytes)
              .order(ByteOrder.LITTLE_ENDIAN)
              .put(buffer.flip());
    }
    return buffer.position(buffer.position() + (-buffer.position() & (alignment - 1)));
  }

  /** What has been written, padded to whole words as DDS pads it. */
  byte[] toBytes() {
    byte[] bytes = new byte[HEADER + ((buffer.position() + 3) & ~3)];
    bytes[1] = 1;
    buffer.get(0, bytes, HEADER, buffer.position());
    return bytes;
  }
}
