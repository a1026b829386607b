package rubato.model;

import java.util.LinkedHashMap;
import java.util.Map;

/** A map that keeps only the entries that were used most lately. */
@SuppressWarnings("serial")
public final class Lately<K, V> extends LinkedHashMap<K, V> {
  private final int most;

  public Lately(int most) {
    super(16, 0.75f, true);
    this.most = most;
  }

  @Override
  protected boolean removeEldestEntry(Map.Entry<K, V> eldest) {
    return size() > most;
  }
}
