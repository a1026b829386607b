package rubato.model.work;

import java.util.Locale;
import rubato.model.BadInputException;

/** Why a request to a site is not met: a code for programs, and a sentence for people. */
public final class Refusal extends BadInputException {
  private static final long serialVersionUID = 1;

  /** What kind of refusal it is. */
  public enum Code {
    /** The request is wrong in itself. */
    INVALID,
    /** It names a robot, job, station or area that there is not. */
    NOT_FOUND,
    /** It does not suit what the site is doing now. */
    CONFLICT,
    /** No robot could get there. */
    UNREACHABLE,
    /** There are too many jobs or robots. */
    LIMIT,
    /** The site cannot save, or is shutting down. The same request may be met later. */
    UNAVAILABLE;

    public Refusal because(String why) {
      return new Refusal(this, why);
    }

    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  private final Code code;

  private Refusal(Code code, String why) {
    super(why);
    this.code = code;
  }

  public static Code codeOf(BadInputException complaint) {
    return complaint instanceof Refusal refusal ? refusal.code : Code.INVALID;
  }
}
