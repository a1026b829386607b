package rubato.site;

import rubato.execution.Coordinator;

/** Lets tests of other packages check the live passing order, and stage scenes directly. */
public final class Inside {
  private Inside() {}

  public static Coordinator coordinator(SiteService service) {
    return service.coordinator();
  }
}
