package rubato.ros.client.rcljava;

import com.fasterxml.jackson.annotation.JsonAutoDetect;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.PropertyAccessor;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.module.SimpleModule;
import java.io.IOException;
import java.util.stream.IntStream;
import rubato.ros.client.port.PortException;

/** Maps Rubato's records onto rcljava's message classes and back, by the names of ROS fields. */
final class MessageMapper {
  private static final ObjectMapper RECORDS =
      lenient()
          .setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
          .setVisibility(PropertyAccessor.IS_GETTER, JsonAutoDetect.Visibility.NONE)
          .registerModule(new SimpleModule().addSerializer(byte[].class, new Numbers()));

  /** The generated classes have a private field for each ROS field, under the same name. */
  private static final ObjectMapper CLASSES =
      lenient()
          .setVisibility(PropertyAccessor.ALL, JsonAutoDetect.Visibility.NONE)
          .setVisibility(PropertyAccessor.FIELD, JsonAutoDetect.Visibility.ANY);

  private MessageMapper() {}

  private static ObjectMapper lenient() {
    return new ObjectMapper()
        .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
        .disable(SerializationFeature.FAIL_ON_EMPTY_BEANS)
        .setDefaultPropertyInclusion(JsonInclude.Include.NON_NULL);
  }

  static Class<?> classOf(String type) {
    try {
      return Class.forName(type.replace('/', '.'));
    } catch (ClassNotFoundException missing) {
      throw new PortException("rcljava has no class for " + type, missing);
    }
  }

  static <M> M toMessage(Object record, Class<M> type) {
    try {
      return fill(type.getConstructor().newInstance(), record);
    } catch (ReflectiveOperationException impossible) {
      throw new PortException("cannot make a " + type.getName(), impossible);
    }
  }

  static <M> M fill(M message, Object record) {
    try {
      return CLASSES.readerForUpdating(message).readValue(RECORDS.<JsonNode>valueToTree(record));
    } catch (IOException mismatch) {
      throw new PortException(
          "cannot fill a " + message.getClass().getName() + ": " + mismatch.getMessage(), mismatch);
    }
  }

  static <T> T toRecord(Object message, Class<T> type) {
    try {
      return RECORDS.treeToValue(CLASSES.valueToTree(message), type);
    } catch (IOException | IllegalArgumentException mismatch) {
      throw new PortException(
          "the message does not match " + type.getName() + ": " + mismatch.getMessage(), mismatch);
    }
  }

  /** rcljava has bytes as a list, where Jackson would write Base64. */
  private static final class Numbers extends JsonSerializer<byte[]> {
    @Override
    public void serialize(byte[] bytes, JsonGenerator out, SerializerProvider provider)
        throws IOException {
      out.writeArray(
          IntStream.range(0, bytes.length).map(index -> bytes[index]).toArray(), 0, bytes.length);
    }
  }
}
