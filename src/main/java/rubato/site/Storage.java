package rubato.site;

import java.util.concurrent.Executor;

/**
 * A store, and where its saves are run.
 *
 * @param disk runs one save at a time beside the site, so that a slow disk delays no pose
 */
public record Storage(Store store, Executor disk) {}
