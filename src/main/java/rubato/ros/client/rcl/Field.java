package rubato.ros.client.rcl;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Pattern;
import rubato.ros.client.port.PortException;

/**
 * A field of a message, as the type's introspection data describes it.
 *
 * @param length {@link #SINGLE}, {@link #SEQUENCE}, or the size of a fixed array
 * @param members if it is itself a message
 */
record Field(String name, Kind kind, int length, List<Field> members) {
  static final int SINGLE = 0;
  static final int SEQUENCE = -1;

  /** The kinds of field, with their ids in rosidl's field_types.h and their size in CDR. */
  enum Kind {
    FLOAT(1, 4),
    DOUBLE(2, 8),
    CHAR(4, 1),
    BOOLEAN(6, 1),
    OCTET(7, 1),
    UINT8(8, 1),
    INT8(9, 1),
    UINT16(10, 2),
    INT16(11, 2),
    UINT32(12, 4),
    INT32(13, 4),
    UINT64(14, 8),
    INT64(15, 8),
    STRING(16, 0),
    MESSAGE(18, 0);

    final int id;
    final int size;

    Kind(int id, int size) {
      this.id = id;
      this.size = size;
    }
  }

  /** Reads the words that the C side writes: a count, then each field's name, kind and length. */
  static List<Field> parse(String layout) {
    return parse(Pattern.compile("\\s+").splitAsStream(layout.strip()).iterator());
  }

  private static List<Field> parse(Iterator<String> words) {
    List<Field> fields = new ArrayList<>();
    for (int count = Integer.parseInt(words.next()); count > 0; count--) {
      String name = words.next();
      int id = Integer.parseInt(words.next());
      Kind kind =
          Arrays.stream(Kind.values())
              .filter(one -> one.id == id)
              .findFirst()
              .orElseThrow(
                  () ->
                      new PortException(
                          "the field " + name + " is of a kind that is not supported"));
      fields.add(
          new Field(
              name,
              kind,
              Integer.parseInt(words.next()),
              kind == Kind.MESSAGE ? parse(words) : List.of()));
    }
    return fields;
  }
}
