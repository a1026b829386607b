package rubato.ros;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.ServiceLoader;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import rubato.ros.client.port.Binding;

/** rcljava is in no registry, so its binding is compiled here against its signatures alone. */
class RcljavaBindingTest {
  private static final String ROOT = "org.ros2.rcljava";

  @TempDir Path folder;

  private List<Path> signatures() throws IOException {
    List<String[]> types =
        Files.readAllLines(Path.of("src/test/resources/rubato/rcljava-signatures.txt")).stream()
            .filter(line -> line.startsWith("."))
            .map(line -> (ROOT + line.replaceFirst("^\\. ", " ")).split(" ", 2))
            .toList();
    String imports =
        types.stream().map(type -> "import " + type[0] + ".*;").collect(Collectors.joining());
    List<Path> files = new ArrayList<>();
    for (String[] type : types) {
      files.add(
          Files.writeString(
              folder.resolve(type[1].split("[ <]")[1] + ".java"),
              "package "
                  + type[0]
                  + "; import java.util.Collection; import java.util.concurrent.Future;"
                  + imports
                  + "public "
                  + type[1]));
    }
    return files;
  }

  @Test
  void itCompilesAgainstThePortAndIsFoundAsABinding() throws IOException {
    List<String> arguments =
        new ArrayList<>(
            List.of(
                "-proc:none",
                "-d",
                folder.toString(),
                "-cp",
                System.getProperty("java.class.path")));
    try (Stream<Path> sources = Files.walk(Path.of("src/rcljava/java"))) {
      Stream.concat(sources.filter(Files::isRegularFile), signatures().stream())
          .forEach(file -> arguments.add(file.toString()));
    }
    var complaints = new ByteArrayOutputStream();

    int status =
        ToolProvider.getSystemJavaCompiler()
            .run(null, null, complaints, arguments.toArray(String[]::new));

    assertThat(status).as(complaints::toString).isZero();
    try (var loader =
        new URLClassLoader(
            new URL[] {folder.toUri().toURL(), Path.of("src/rcljava/resources").toUri().toURL()},
            getClass().getClassLoader())) {
      assertThat(ServiceLoader.load(Binding.class, loader))
          .extracting(Binding::name)
          .containsExactly("rcljava");
    }
  }
}
