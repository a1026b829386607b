package rubato.model.work;

/**
 * What a robot carries.
 *
 * @param set as a layout names it; empty if that is not known
 */
public record Load(boolean isCarried, String set) {
  public static final Load NONE = new Load(false, "");
  public static final Load UNNAMED = new Load(true, "");

  /** As a person says it. */
  public static Load of(boolean carried, String set) {
    return !carried ? NONE : set.isEmpty() ? UNNAMED : new Load(true, Names.require(set, "a load"));
  }
}
