/**
 * Keeps a site's state and its events in one SQLite database, in a folder that one process has at a
 * time.
 */
package rubato.store;
