/** The robots and jobs of a fleet file. */
package rubato.format.fleet;
