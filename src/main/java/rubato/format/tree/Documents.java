package rubato.format.tree;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;
import rubato.format.text.TextFile;
import rubato.format.text.Where;
import rubato.model.BadInputException;

/** Reads YAML and JSON into entries, within limits. */
public final class Documents {
  private static final int MAX_DEPTH = 30;
  private static final int MAX_ALIASES = 20_000;
  private static final int MAX_YAML_CHARACTERS = 8 << 20;
  private static final int MAX_YAML_VALUES = 1_000_000;
  private static final int MAX_JSON_VALUES = 8_000_000;

  private final Path file;
  private int valuesLeft;

  private Documents(Path file, int maxValues) {
    this.file = file;
    this.valuesLeft = maxValues;
  }

  /** Jackson does not resolve anchors, so this uses the parser beneath it directly. */
  public static Entry readYaml(Path file) {
    return readYaml(file, TextFile.read(file).text());
  }

  /** Text from elsewhere, which messages call by the path. */
  public static Entry readYaml(Path file, String text) {
    if (text.length() > MAX_YAML_CHARACTERS) {
      throw new Where(file, 1).error("the file is larger than the limit of 8 MB for YAML");
    }
    var options = new LoaderOptions();
    options.setNestingDepthLimit(MAX_DEPTH);
    options.setMaxAliasesForCollections(MAX_ALIASES);
    options.setCodePointLimit(MAX_YAML_CHARACTERS);
    try {
      Node root = new Yaml(options).compose(new StringReader(text));
      return root == null
          ? new Entry(new Where(file, 1), "the file", null)
          : new Documents(file, MAX_YAML_VALUES).fromYaml(root, "the file", 0);
    } catch (MarkedYAMLException broken) {
      throw new Where(
              file, broken.getProblemMark() == null ? 1 : broken.getProblemMark().getLine() + 1)
          .error("this is not valid YAML: " + broken.getProblem());
    } catch (BadInputException complaint) {
      throw complaint;
    } catch (YAMLException | IllegalArgumentException broken) {
      throw new Where(file, 1).error("cannot read this as YAML: " + broken.getMessage());
    }
  }

  public static Entry readJson(Path file) {
    return readJson(file, TextFile.read(file).text());
  }

  public static Entry readJson(Path file, String text) {
    try (JsonParser parser = new JsonFactory().createParser(text)) {
      parser.nextToken();
      Entry root = new Documents(file, MAX_JSON_VALUES).fromJson(parser, "the file", 0);
      if (parser.nextToken() != null) {
        throw new Where(file, parser.currentLocation().getLineNr())
            .error("there is more text after the end of the JSON");
      }
      return root;
    } catch (JsonProcessingException broken) {
      throw new Where(file, broken.getLocation() == null ? 1 : broken.getLocation().getLineNr())
          .error(
              "this is not valid JSON: "
                  + broken
                      .getOriginalMessage()
                      .replaceFirst("(: enable `| \\((not recognized|start marker|for )).*", ""));
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
  }

  private Entry fromYaml(Node node, String name, int depth) {
    Where where = count(node.getStartMark().getLine() + 1, depth);
    if (node instanceof SequenceNode sequence) {
      return new Entry(
          where,
          name,
          sequence.getValue().stream()
              .map(item -> fromYaml(item, itemOf(name), depth + 1))
              .toList(),
          doubtfulComma(sequence.getValue()));
    }
    if (!(node instanceof MappingNode mapping)) {
      return new Entry(
          where, name, node.getTag().equals(Tag.NULL) ? null : ((ScalarNode) node).getValue());
    }
    Map<String, Entry> own = new LinkedHashMap<>();
    List<Entry> merged = new ArrayList<>();
    for (NodeTuple tuple : mapping.getValue()) {
      Entry key = fromYaml(tuple.getKeyNode(), "a key", depth + 1);
      Entry value = fromYaml(tuple.getValueNode(), key.text(), depth + 1);
      if (tuple.getKeyNode().getTag().equals(Tag.MERGE)) {
        merged.addAll(value.isMap() ? List.of(value) : value.list());
      } else {
        put(own, key.text(), value, key.where());
      }
    }
    merged.forEach(defaults -> defaults.map().forEach(own::putIfAbsent));
    return new Entry(where, name, own);
  }

  private Entry fromJson(JsonParser parser, String name, int depth) throws IOException {
    Where where = count(parser.currentTokenLocation().getLineNr(), depth);
    JsonToken token = parser.currentToken();
    if (token == JsonToken.START_ARRAY) {
      List<Entry> items = new ArrayList<>();
      String itemName = itemOf(name);
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        items.add(fromJson(parser, itemName, depth + 1));
      }
      return new Entry(where, name, items);
    }
    if (token != JsonToken.START_OBJECT) {
      return new Entry(
          where, name, token == null || token == JsonToken.VALUE_NULL ? null : parser.getText());
    }
    Map<String, Entry> fields = new LinkedHashMap<>();
    while (parser.nextToken() != JsonToken.END_OBJECT) {
      String key = parser.currentName();
      parser.nextToken();
      Entry value = fromJson(parser, key, depth + 1);
      put(fields, key, value, value.where());
    }
    return new Entry(where, name, fields);
  }

  /** Two whole numbers with no space after their comma, in a list whose other commas have one. */
  private static String doubtfulComma(List<Node> items) {
    String doubtful = "";
    boolean spaced = false;
    for (int i = 1; i < items.size(); i++) {
      boolean tight =
          items.get(i).getStartMark().getIndex() == items.get(i - 1).getEndMark().getIndex() + 1;
      spaced |= !tight;
      if (tight
          && items.get(i - 1) instanceof ScalarNode whole
          && items.get(i) instanceof ScalarNode fraction) {
        String both = whole.getValue() + "," + fraction.getValue();
        doubtful = Where.hasDecimalComma(both) ? both : doubtful;
      }
    }
    return spaced ? doubtful : "";
  }

  private static String itemOf(String list) {
    return "this item of " + list;
  }

  private static void put(Map<String, Entry> fields, String key, Entry value, Where where) {
    Entry first = fields.put(key, value);
    if (first != null) {
      throw where.error(
          "the key "
              + Where.quote(key)
              + " is repeated; it is also at line "
              + first.where().line());
    }
  }

  private Where count(int line, int depth) {
    var where = new Where(file, Math.max(1, line));
    if (depth > MAX_DEPTH) {
      throw where.error("values are nested more than " + MAX_DEPTH + " deep");
    }
    if (--valuesLeft < 0) {
      throw where.error("the file holds too many values, counting those that aliases repeat");
    }
    return where;
  }

  /** Escapes all else in JSON, since reading mends typed text and would change names. */
  public static String inAscii(String json) {
    var ascii = new StringBuilder(json.length());
    json.chars()
        .forEach(
            c ->
                ascii.append(
                    c < 127
                        ? Character.toString(c)
                        : "\\u" + HexFormat.of().toHexDigits((char) c)));
    return ascii.toString();
  }
}
