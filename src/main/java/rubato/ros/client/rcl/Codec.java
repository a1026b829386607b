package rubato.ros.client.rcl;

import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rubato.ros.client.port.PortException;

/**
 * Converts between a record and the serialized form of a message. Fields that the record lacks are
 * skipped or written as zero, and components that the message lacks stay empty, so one record
 * serves a message that differs between distributions.
 */
final class Codec<T> {
  /** A field, and the component that it is matched to, if any. */
  private record Slot(
      Field field,
      int index,
      @Nullable Method accessor,
      Class<?> element,
      @Nullable Codec<?> nested) {}

  /** Stands for a message that no component wants. */
  private record Unwanted() {}

  private final Constructor<T> constructor;
  private final @Nullable Object[] blanks;
  private final List<Slot> slots = new ArrayList<>();

  Codec(List<Field> fields, Class<T> type) {
    List<RecordComponent> components = List.of(type.getRecordComponents());
    try {
      constructor =
          type.getDeclaredConstructor(
              components.stream().map(RecordComponent::getType).toArray(Class<?>[]::new));
      constructor.setAccessible(true);
    } catch (NoSuchMethodException impossible) {
      throw new LinkageError(type.getName(), impossible);
    }
    blanks = components.stream().map(component -> blank(component.getType())).toArray();
    List<String> names =
        components.stream()
            .map(
                component ->
                    PropertyNamingStrategies.SnakeCaseStrategy.INSTANCE.translate(
                        component.getName()))
            .toList();
    for (Field field : fields) {
      int index = names.indexOf(field.name());
      Class<?> element = index < 0 ? Unwanted.class : elementOf(components.get(index));
      Method accessor = index < 0 ? null : components.get(index).getAccessor();
      if (accessor != null) {
        accessor.setAccessible(true);
      }
      slots.add(
          new Slot(
              field,
              index,
              accessor,
              element,
              field.kind() == Field.Kind.MESSAGE ? new Codec<>(field.members(), element) : null));
    }
  }

  private static Class<?> elementOf(RecordComponent component) {
    return component.getGenericType() instanceof ParameterizedType list
        ? (Class<?>) list.getActualTypeArguments()[0]
        : component.getType();
  }

  private static @Nullable Object blank(Class<?> type) {
    return Map.<Class<?>, Object>of(
            boolean.class,
            false,
            int.class,
            0,
            long.class,
            0L,
            double.class,
            0.0,
            String.class,
            "",
            List.class,
            List.of(),
            byte[].class,
            new byte[0])
        .get(type);
  }

  T decode(byte[] bytes, int offset) {
    return read(Cdr.reading(bytes, offset));
  }

  byte[] encode(T message) {
    Cdr out = Cdr.writing();
    write(out, message);
    return out.toBytes();
  }

  private T read(Cdr in) {
    @Nullable Object[] arguments = blanks.clone();
    for (Slot slot : slots) {
      Field field = slot.field;
      int count = field.length() == Field.SEQUENCE ? in.readLength() : Math.max(1, field.length());
      if (slot.index < 0 && field.kind().size > 0) {
        in.skip(field.kind().size, count);
        continue;
      }
      Object value;
      if (slot.element == byte[].class) {
        value = in.readBytes(count);
      } else {
        value =
            field.length() == Field.SINGLE
                ? readOne(in, slot)
                : Stream.generate(() -> readOne(in, slot)).limit(count).toList();
      }
      if (slot.index >= 0) {
        arguments[slot.index] = value;
      }
    }
    try {
      return constructor.newInstance(arguments);
    } catch (ReflectiveOperationException | IllegalArgumentException mismatch) {
      throw new PortException("the message does not match " + constructor.getName(), mismatch);
    }
  }

  private static Object readOne(Cdr in, Slot slot) {
    Object value = slot.nested == null ? in.read(slot.field.kind()) : slot.nested.read(in);
    return slot.element == int.class && value instanceof Long whole
        ? Integer.valueOf(whole.intValue())
        : value;
  }

  private void write(Cdr out, @Nullable Object message) {
    for (Slot slot : slots) {
      Object value = valueOf(slot, message);
      if (slot.field.length() == Field.SINGLE) {
        writeOne(out, slot, value);
        continue;
      }
      List<?> items =
          value instanceof byte[] bytes
              ? IntStream.range(0, bytes.length).mapToObj(i -> bytes[i]).toList()
              : value instanceof List<?> list ? list : List.of();
      int count = slot.field.length() == Field.SEQUENCE ? items.size() : slot.field.length();
      if (slot.field.length() == Field.SEQUENCE) {
        out.write(Field.Kind.UINT32, count);
      }
      for (int i = 0; i < count; i++) {
        writeOne(out, slot, i < items.size() ? items.get(i) : null);
      }
    }
  }

  private static @Nullable Object valueOf(Slot slot, @Nullable Object message) {
    try {
      return message == null || slot.accessor == null ? null : slot.accessor.invoke(message);
    } catch (ReflectiveOperationException impossible) {
      throw new LinkageError(slot.field.name(), impossible);
    }
  }

  private static void writeOne(Cdr out, Slot slot, @Nullable Object value) {
    if (slot.nested == null) {
      out.write(slot.field.kind(), value);
    } else {
      slot.nested.write(out, value);
    }
  }
}
