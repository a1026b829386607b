package rubato.http;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Optional;
import java.util.OptionalLong;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WebOptionsTest {
  @ParameterizedTest
  @CsvSource({
    "0.0.0.0, 80, false, a-long-enough-token, in the clear",
    "::, 80, false, a-long-enough-token, in the clear",
    "0.0.0.0, 80, true, short, could be guessed",
    "127.0.0.1, 80, true, short, could be guessed",
    "127.0.0.1, 80, false, two words, no space",
    "127.0.0.1, 65536, false, short, a port is from 0"
  })
  void whatIsUnsafeOrWrongIsRefused(
      String host, long port, boolean proxy, String token, String cause) {
    assertThatThrownBy(
            () ->
                new WebOptions(
                    host,
                    OptionalLong.of(port),
                    Optional.empty(),
                    Optional.empty(),
                    proxy,
                    Optional.of(token)))
        .hasMessageContaining(cause);
  }
}
