/** Reads and writes files: maps, fleet files, scenarios, plans and goals. */
package rubato.format;
