/** Plan files, of every version. */
package rubato.format.plan;
